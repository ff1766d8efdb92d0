// The scopes that are open in a recording, and what a secondary inherits.
// The cases in scopes/ are those that concern several rules.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN_RULES } from "../../rules";
import { ROOT } from "../../scripts/paths";
import { RULE_CASES } from "../rules/suites";
import { DEVICE } from "./scopes/moves";
import { NESTING } from "./scopes/nesting";
import { QUERIES } from "./scopes/queries";
import { casesFor, idsRaisedBy, testCases } from "./support/play";

const CASES = casesFor({ nesting: NESTING, queries: QUERIES }, (cases) => cases);

test("each id of the rules has a case that breaks it: 510 from the registry, and 198 more", () => {
  const files = ["scopes", "inheritance"].flatMap((folder) =>
    readdirSync(join(ROOT, "rules", folder)),
  );
  const ids = BUILT_IN_RULES.filter(({ name }) => files.includes(`${name}.ts`))
    .flatMap(({ ids = [] }) => ids)
    .map((id) => id.replace(/^VUID-/, ""));
  const raised = idsRaisedBy({ ...CASES, ...casesFor(RULE_CASES, ({ CALLS = {} }) => CALLS) });
  expect(ids.filter((id) => !raised.has(id))).toEqual([]);
  expect(ids.filter((id) => /-(renderpass|videocoding|suspended)$/.test(id))).toHaveLength(510);
  expect(ids).toHaveLength(510 + 198);
});

describe("cases", () => testCases(CASES, { device: DEVICE }));
