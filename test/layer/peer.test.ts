// The lavapipe scenarios under the Khronos layer. docs/khronos-differences.md lists how it differs.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/paths";
import { KHRONOS_LAYER } from "../harness/programs";
import {
  raisedIds,
  runFailure,
  runScripts,
  type Outcome,
  type RunOptions,
} from "../harness/puppet";
import { SUITES } from "./scenarios";

const CRASHES_THE_PEER = "freeing from no array";

const PEER: RunOptions = {
  driver: "lavapipe",
  // A sanitizer that is preloaded for the shim would judge the peer too.
  environment: { VK_INSTANCE_LAYERS: KHRONOS_LAYER, LD_PRELOAD: "" },
};

const scenarios = Object.values(SUITES).flatMap(({ anyDriver = {} }) => Object.entries(anyDriver));

const describeDifference = (ours: string[], theirs: string[]) =>
  [ours, theirs]
    .map((ids) =>
      ids
        .map((id) => id.replace(/^VUID-/, ""))
        .sort()
        .join(" "),
    )
    .join(" / ");

function difference(step: Outcome): string[] {
  const raised = raisedIds(step);
  const ours = step.ids.filter((id) => !raised.includes(id));
  const theirs = raised.filter((id) => !step.ids.includes(id));
  return ours.length + theirs.length > 0 ? [describeDifference(ours, theirs)] : [];
}

function documentedDifferences(): string[] {
  const idsIn = (cell = "") => cell.match(/(?<=`)[\w:-]+(?=`)/g) ?? [];
  return readFileSync(join(ROOT, "docs/khronos-differences.md"), "utf8")
    .split("\n")
    .filter((line) => /^\|[ |]*`/.test(line))
    .map((row) => row.split("|"))
    .map(([, ours, theirs]) => describeDifference(idsIn(ours), idsIn(theirs)));
}

test("the Khronos layer differs exactly as documented", () => {
  const scripts = scenarios
    .filter(([name]) => name !== CRASHES_THE_PEER)
    .map(([, script]) => script);
  const run = runScripts(scripts, PEER);
  expect(runFailure(run)).toBeUndefined();
  const found = new Set(run.outcomes.flat().flatMap(difference));
  expect([...found].sort()).toEqual(documentedDifferences().sort());
});

test("freeing from a null array crashes under the Khronos layer", () => {
  const scripts = scenarios
    .filter(([name]) => name === CRASHES_THE_PEER)
    .map(([, script]) => script);
  expect(runFailure(runScripts(scripts, PEER))).toMatch(/SIGSEGV in "free p a array=null"/);
});
