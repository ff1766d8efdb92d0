import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../../scripts/paths";
import { once } from "../../harness/programs";
import type { Ended } from "../../harness/puppet";
import { buildProgram, inProject, machine, withLayer } from "../chosen";

export const SHARED_PROGRAMS = join(ROOT, "test/findings/programs");

export const habits = once(() =>
  buildProgram(
    "habits",
    [join(__dirname, "programs/habits.c"), join(SHARED_PROGRAMS, "app.c")],
    ["-g", `-I${SHARED_PROGRAMS}`],
  ),
);

/** Runs programs/habits.c under the layer. */
export const act = (verbs: string, environment: NodeJS.ProcessEnv = {}): Ended =>
  machine.run(habits(), verbs.split(" "), { environment: withLayer(environment) });

export const readText = (name: string): string => readFileSync(inProject(name), "utf8");
