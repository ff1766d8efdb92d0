import { messageIdNumber } from "../vulkan/message-id";

/** Whether `item` names the id: in full, by its hash, or by a VUID's five digits. */
export function namesId(item: string, id: string): boolean {
  if (item.toLowerCase() === id.toLowerCase()) return true;
  if (/^\d{5}$/.test(item) && id.startsWith("VUID-") && id.endsWith(`-${item}`)) return true;
  if (!/^(-?\d{1,10}|0x[\da-f]{1,8})$/i.test(item)) return false;
  // Callbacks see the hash as a signed number, and logs print it unsigned.
  const hash = messageIdNumber(id);
  return Number(item) === hash || Number(item) === (hash | 0);
}

/** Whether `message_id_filter` mutes a finding. */
export function isFiltered(filter: readonly string[], id: string, ruleName: string): boolean {
  return filter.some((item) => item.toLowerCase() === ruleName.toLowerCase() || namesId(item, id));
}
