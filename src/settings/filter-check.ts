// Items of `message_id_filter` that can mute nothing, and so are probably misspelt.
import { shown, type SettingProblem } from "./entry";
import { namesId } from "./message-filter";
import { editDistance, nearest } from "./nearest";

export interface NamedRule {
  readonly name: string;
  readonly ids: readonly string[];
}

const SETTINGS_RULE: NamedRule = { name: "settings", ids: ["VALIDATION-SETTINGS"] };

// Nothing can be said of a hash. An empty value is unset, so "none" is how a list is emptied.
const UNCHECKED = /^(0x[\da-f]{1,8}|-?\d{7,10}|none)$/i;
const TYPO_DISTANCE = 2;

function candidatesFor(item: string, rules: readonly NamedRule[]): string[] {
  const ids = rules.flatMap((rule) => rule.ids);
  if (/^\d+$/.test(item)) return ids.flatMap((id) => /^VUID-.*-(\d{5})$/.exec(id)?.[1] ?? []);
  return /^(VUID|UNASSIGNED|WARNING|vk)/i.test(item) ? ids : rules.map(({ name }) => name);
}

/**
 * Users' rules and other layers may raise any id. If there are such (`isOpen`), only what is
 * nearly a rule's name is taken for a mistake.
 */
export function checkFilter(
  filter: readonly string[],
  ownRules: readonly NamedRule[],
  isOpen: boolean,
): SettingProblem[] {
  const rules = [...ownRules, SETTINGS_RULE];
  return filter.flatMap((item) => {
    const isNamed = ({ name, ids }: NamedRule): boolean =>
      name.toLowerCase() === item.toLowerCase() || ids.some((id) => namesId(item, id));
    if (UNCHECKED.test(item) || rules.some(isNamed)) return [];
    const word = item.replace(/^\d{1,4}$/, (digits) => digits.padStart(5, "0"));
    const meant = nearest(word, candidatesFor(item, rules));
    const isNearName =
      rules.some(({ name }) => name === meant) && editDistance(item, meant) <= TYPO_DISTANCE;
    // One settings file may serve runs with and without `--with-layer`.
    if (/^VUID-/i.test(item) && editDistance(item, meant) > TYPO_DISTANCE) return [];
    if (isOpen && !isNearName && word === item) return [];
    return {
      message: `message_id_filter: ${shown(item)} is no rule or id of vkpool, and mutes nothing`,
      help: `did you mean ${meant}? \`vkpool explain\` lists the rules`,
    };
  });
}
