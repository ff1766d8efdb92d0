// The rules as `vkpool explain` and docs/rules.md describe them.
import { BUILT_IN_RULES } from "../../rules";
import { SETTINGS_ID } from "../findings/identity";
import type { Severity } from "../findings/schema";

export interface RuleDescription {
  name: string;
  summary: string;
  explanation: string;
  help: string;
  severity: Severity;
  ids: readonly string[];
  enabledBy?: string;
}

const WRONG_SETTING: RuleDescription = {
  name: "settings",
  summary: "a setting with a wrong key or value",
  explanation: "The setting is ignored, and the next source or the default applies.",
  help: "correct the variable or the line that the warning names; `vkpool doctor` lists them all",
  severity: "warning",
  ids: [SETTINGS_ID],
};

export const CATALOGUE: readonly RuleDescription[] = [...BUILT_IN_RULES, WRONG_SETTING];

const MOST_LISTED_ALIKE = 8;
const MOST_LISTED = 100;

/** A rule's ids, with each long run of like VUIDs folded into one pattern. `standsFor` counts those. */
export function condenseIds(ids: readonly string[]): { text: string; standsFor?: string }[] {
  if (ids.length > MOST_LISTED && ids.every((id) => id.endsWith("-parameter")))
    return [{ text: "VUID-*-parameter", standsFor: `${ids.length} parameters and members` }];
  const families = new Map<string, string[]>();
  for (const id of ids) {
    const pattern = id.replace(/^VUID-vkCmd\w+-/, "VUID-vkCmd*-");
    families.set(pattern, [...(families.get(pattern) ?? []), id]);
  }
  return [...families].flatMap(([pattern, members]) =>
    members.length > MOST_LISTED_ALIKE
      ? { text: pattern, standsFor: `${members.length} commands` }
      : members.map((text) => ({ text })),
  );
}
