// The lavapipe scenarios under the current Khronos layer, against docs/khronos-differences.md.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { currentKhronosLayer } from "../../scripts/khronos-layers";
import { ROOT } from "../../scripts/paths";
import { ALL_SUITES } from "../harness/all-suites";
import { KHRONOS_LAYER } from "../harness/programs";
import {
  raisedIds,
  runFailure,
  runScripts,
  type Outcome,
  type RunOptions,
} from "../harness/puppet";

const PAGE = readFileSync(join(ROOT, "docs/khronos-differences.md"), "utf8");
const documentedVersion = /`VK_LAYER_KHRONOS_validation`\s+([\d.]+\d)/.exec(PAGE)?.[1];

const { version, folder, environment } = currentKhronosLayer();

const PEER: RunOptions = {
  driver: "lavapipe",
  speaksBetweenCalls: true,
  // A sanitizer that is preloaded for the shim would judge the peer too.
  environment: {
    ...environment,
    VK_LAYER_PATH: folder,
    VK_INSTANCE_LAYERS: KHRONOS_LAYER,
    LD_PRELOAD: "",
  },
};

const scripts = ALL_SUITES.flatMap(([, { anyDriver = {} }]) => Object.values(anyDriver));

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
  return PAGE.split("\n")
    .filter((line) => /^\|[ |]*`/.test(line))
    .map((row) => row.split("|"))
    .map(([, ours, theirs]) => describeDifference(idsIn(ours), idsIn(theirs)));
}

// VKPOOL_TEST_KHRONOS_LIBRARY may name another layer, so a failure has to show both versions.
test(`the Khronos layer ${version} differs exactly as documented for ${documentedVersion}`, () => {
  const run = runScripts(scripts, PEER);
  expect(runFailure(run)).toBeUndefined();
  const found = new Set(run.outcomes.flat().flatMap(difference));
  expect([...found].sort()).toEqual(documentedDifferences().sort());
});
