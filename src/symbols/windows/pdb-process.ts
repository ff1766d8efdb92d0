// dbghelp trusts what it reads, and a damaged file can crash or hang it. So it runs in a process of its own.
import type * as childProcess from "node:child_process";
import { readFileSync, realpathSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { PDB_READER_FLAG } from "../../system/package-files";
import type { Place } from "../dwarf/places";
import { placesFromPdb } from "./pdb";

const LONGEST_ANSWER_BYTES = 64 << 20;

interface Question {
  readonly module: string;
  readonly base: number;
  readonly offsets: readonly number[];
}

/** Each would cost every later finding another crash, or another wait. */
const hopelessModules = new Set<string>();

/** For each offset, innermost first. Empty if the reader fails. */
export function askPdbReader(question: Question, milliseconds: number): Place[][] {
  if (hopelessModules.has(question.module)) return [];
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every checker's start
  const { spawnSync } = require("node:child_process") as typeof childProcess;
  // Both the checker and the command are started from the package's dist folder.
  const script = join(dirname(realpathSync(process.argv[1] ?? "")), "start-checker.js");
  const { status, stdout } = spawnSync(process.execPath, [script, PDB_READER_FLAG], {
    input: JSON.stringify(question),
    stdio: ["pipe", "pipe", "ignore"],
    encoding: "utf8",
    env: { ...process.env, NODE_OPTIONS: "" },
    timeout: milliseconds,
    maxBuffer: LONGEST_ANSWER_BYTES,
    windowsHide: true,
  });
  if (status === 0) return JSON.parse(stdout) as Place[][];
  hopelessModules.add(question.module);
  return [];
}

/** All that the reader's process does. */
export function answerPdbQuestion(): void {
  const { module, base, offsets } = JSON.parse(readFileSync(0, "utf8")) as Question;
  writeFileSync(1, JSON.stringify(placesFromPdb(module, base, offsets)));
}
