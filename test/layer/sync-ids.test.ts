// A rule about semaphores, fences or queues has a scenario for each of its VUIDs.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN_RULES } from "../../rules";
import { ROOT } from "../../scripts/paths";
import { ALL_SUITES } from "../harness/all-suites";
import { parseScript } from "../harness/script";

const files = readdirSync(join(ROOT, "rules/sync"));
const rules = BUILT_IN_RULES.filter(({ name }) => files.includes(`${name}.ts`));

test("every VUID of the rules in rules/sync is broken by a scenario", () => {
  const broken = new Set(
    ALL_SUITES.flatMap(([, { anyDriver, testDriver }]) =>
      Object.values({ ...anyDriver, ...testDriver }),
    )
      .flatMap(parseScript)
      .flatMap(({ ids }) => ids),
  );
  expect(rules).toHaveLength(files.length);
  const vuids = rules.flatMap(({ ids }) => ids).filter((id) => id.startsWith("VUID-"));
  expect(vuids.filter((id) => !broken.has(id))).toEqual([]);
});
