import { messageIdNumber } from "../vulkan/message-id";

/** A name in lower case, or a hash. */
export type Spelling = string | number;

/** The id in full, a VUID's five digits, and the hash, which callbacks see signed and logs unsigned. */
export function spellingsOfId(id: string): Spelling[] {
  const hash = messageIdNumber(id);
  return [id.toLowerCase(), hash, hash | 0, ...(/^VUID(?:-.*)?-(\d{5})$/.exec(id)?.slice(1) ?? [])];
}

export function spellingsOfItem(item: string): Spelling[] {
  const lower = item.toLowerCase();
  return /^(-?\d{1,10}|0x[\da-f]{1,8})$/.test(lower) ? [lower, Number(lower)] : [lower];
}

export function namesId(item: string, id: string): boolean {
  const spellings = spellingsOfId(id);
  return spellingsOfItem(item).some((spelling) => spellings.includes(spelling));
}

/** So that a finding costs the same however long the filter is. */
const indexes = new WeakMap<readonly string[], ReadonlySet<Spelling>>();

/** Whether `message_id_filter` mutes a finding. */
export function isFiltered(filter: readonly string[], id: string, ruleName: string): boolean {
  const muted = indexes.get(filter) ?? new Set(filter.flatMap(spellingsOfItem));
  indexes.set(filter, muted);
  return [ruleName.toLowerCase(), ...spellingsOfId(id)].some((spelling) => muted.has(spelling));
}
