// The scopes that are open in a recording, and what a secondary inherits. The cases are in scopes/.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { BUILT_IN_RULES } from "../../rules";
import { ROOT } from "../../scripts/paths";
import { COMPATIBILITY } from "./scopes/compatibility";
import { INHERITANCE } from "./scopes/inheritance";
import { LABELS } from "./scopes/labels";
import { DEVICE } from "./scopes/moves";
import { NESTING } from "./scopes/nesting";
import { PLACEMENT } from "./scopes/placement";
import { QUERIES } from "./scopes/queries";
import { RESTRICTED } from "./scopes/restrictions";
import { SUSPENSION } from "./scopes/suspension";
import { casesFor, idsRaisedBy, testCases } from "./support/play";

const CASES = casesFor(
  {
    placement: PLACEMENT,
    nesting: NESTING,
    restrictions: RESTRICTED,
    queries: QUERIES,
    labels: LABELS,
    suspension: SUSPENSION,
    inheritance: INHERITANCE,
    compatibility: COMPATIBILITY,
  },
  (cases) => cases,
);

test("each id of the rules has a case that breaks it: 510 from the registry, and 198 more", () => {
  const files = ["scopes", "inheritance"].flatMap((folder) =>
    readdirSync(join(ROOT, "rules", folder)),
  );
  const ids = BUILT_IN_RULES.filter(({ name }) => files.includes(`${name}.ts`))
    .flatMap(({ ids = [] }) => ids)
    .map((id) => id.replace(/^VUID-/, ""));
  const raised = idsRaisedBy(CASES);
  expect(ids.filter((id) => !raised.has(id))).toEqual([]);
  expect(ids.filter((id) => /-(renderpass|videocoding|suspended)$/.test(id))).toHaveLength(510);
  expect(ids).toHaveLength(510 + 198);
});

describe("cases", () => testCases(CASES, { device: DEVICE }));
