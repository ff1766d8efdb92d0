// Items of `message_id_filter` that can mute nothing, and so are probably misspelt.
import { shown } from "./entry";
import { spellingsOfId, spellingsOfItem, type Spelling } from "./message-filter";
import { isTypoOf, nearest } from "./nearest";
import { ProblemList, type SettingProblem } from "./problems";

export interface NamedRule {
  readonly name: string;
  readonly ids: readonly string[];
}

const SETTINGS_RULE: NamedRule = { name: "settings", ids: ["VALIDATION-SETTINGS"] };

// Nothing can be said of a hash. An empty value is unset, so "none" is how a list is emptied.
const UNCHECKED = /^(0x[\da-f]{1,8}|-?\d{7,10}|none)$/i;
/** Each is compared with every id or name. Later ones mute all the same. */
export const MOST_COMPARED_ITEMS = 200;

/** All that a filter can say of a set of rules. */
class Vocabulary {
  readonly names: string[];
  readonly ids: string[];
  private readonly lowerNames: string[];
  private readonly lowerIds: string[];
  private readonly words: ReadonlySet<Spelling>;
  /** Made only for an item that is a number, since hashing every id takes long. */
  private numbers: ReadonlySet<Spelling> | undefined;

  constructor(rules: readonly NamedRule[]) {
    this.names = rules.map(({ name }) => name);
    this.ids = rules.flatMap(({ ids }) => ids);
    this.lowerNames = this.names.map((name) => name.toLowerCase());
    this.lowerIds = this.ids.map((id) => id.toLowerCase());
    this.words = new Set([...this.lowerNames, ...this.lowerIds, ...this.digits()]);
  }

  digits(): string[] {
    return this.ids.flatMap((id) => /^VUID-.*-(\d{5})$/.exec(id)?.[1] ?? []);
  }

  has(item: string): boolean {
    return spellingsOfItem(item).some((spelling) =>
      typeof spelling === "string"
        ? this.words.has(spelling)
        : (this.numbers ??= new Set(this.ids.flatMap(spellingsOfId))).has(spelling),
    );
  }

  isNearly(what: "name" | "id", item: string): boolean {
    const lower = item.toLowerCase();
    return (what === "id" ? this.lowerIds : this.lowerNames).some((each) => isTypoOf(lower, each));
  }
}

const vocabularies = new WeakMap<readonly NamedRule[], Vocabulary>();

function isMistake(item: string, vocabulary: Vocabulary, isOpen: boolean): boolean {
  if (/^\d{1,4}$/.test(item)) return true;
  if (isOpen) return vocabulary.isNearly("name", item);
  // One settings file may serve runs with and without `--with-layer`.
  return !/^VUID-/i.test(item) || vocabulary.isNearly("id", item);
}

function meantBy(item: string, vocabulary: Vocabulary): string {
  if (/^\d+$/.test(item)) return nearest(item.padStart(5, "0"), vocabulary.digits());
  const isId = /^(VUID|UNASSIGNED|WARNING|vk)/i.test(item);
  return nearest(item, isId ? vocabulary.ids : vocabulary.names);
}

/**
 * Users' rules and other layers may raise any id. If there are such (`isOpen`), only what is
 * nearly a rule's name is taken for a mistake.
 */
export function checkFilter(
  filter: readonly string[],
  rules: readonly NamedRule[],
  isOpen: boolean,
): SettingProblem[] {
  const vocabulary = vocabularies.get(rules) ?? new Vocabulary([...rules, SETTINGS_RULE]);
  vocabularies.set(rules, vocabulary);
  const unknown = filter.filter((item) => !UNCHECKED.test(item) && !vocabulary.has(item));
  const problems = new ProblemList();
  for (const item of unknown.slice(0, MOST_COMPARED_ITEMS)) {
    if (!isMistake(item, vocabulary, isOpen)) continue;
    problems.add(() => ({
      message: `message_id_filter: ${shown(item)} is no rule or id of vkpool, and mutes nothing`,
      help: `did you mean ${meantBy(item, vocabulary)}? \`vkpool explain\` lists the rules`,
    }));
  }
  return problems.list();
}
