import {
  defineRule,
  registry,
  wording,
  type Device,
  type Report,
  type StructureFacts,
} from "../../src";
import { leniency, structuresOf, type NamedStructure } from "../shared/structures";

function checkLinks({ name, at, structure }: NamedStructure, device: Device, report: Report): void {
  const counts = new Map<number, number>();
  for (const { sType } of structure.chain) counts.set(sType, (counts.get(sType) ?? 0) + 1);
  for (const [sType, count] of counts) {
    const member = registry.chainMembers(name).find(({ type }) => type === sType);
    const isKnown = registry.enumerantName("VkStructureType", sType) !== undefined;
    const shown = isKnown
      ? wording.showEnum("VkStructureType", sType)
      : `the unknown sType ${sType}`;
    if (!member) {
      report({
        id: `VUID-${name}-pNext-pNext`,
        at: `${at}->pNext`,
        message: `${at}->pNext includes ${shown}, which does not extend ${name}`,
        ...(isKnown ? {} : leniency(device)),
      });
    } else if (count > 1 && !member.repeatable) {
      report({
        id: `VUID-${name}-sType-unique`,
        at: `${at}->pNext`,
        message: `${at}->pNext includes ${shown} ${count} times`,
        help: "chain each structure once",
      });
    }
  }
}

function checkEnd(
  { name, at, structure: { chain, chainBreak } }: NamedStructure,
  report: Report,
): void {
  if (!chainBreak || chainBreak.reason === "too long") return;
  const field =
    chain.length === 0 ? `${at}->pNext` : `pNext of structure ${chain.length} in ${at}->pNext`;
  report({
    id: `VUID-${name}-pNext-pNext`,
    at: `${at}->pNext`,
    message:
      chainBreak.reason === "cycle"
        ? `${field} points back into its own chain, which therefore never ends`
        : `${field} is ${wording.hex(chainBreak.address)}, which is not readable memory`,
    help: "end the chain with a NULL pNext; initialising each structure with `= {0}` does that",
  });
}

function isSuspect({
  name,
  structure: { chain, chainBreak },
}: NamedStructure<StructureFacts>): boolean {
  const fits = (sType: number, index: number): boolean =>
    registry.chainMembers(name).some(({ type }) => type === sType) &&
    chain.findIndex((link) => link.sType === sType) === index;
  return chainBreak !== undefined || !chain.every(({ sType }, index) => fits(sType, index));
}

export default defineRule({
  name: "bad-structure-chain",
  ids: [
    "VUID-VkCommandPoolCreateInfo-pNext-pNext",
    "VUID-VkCommandPoolCreateInfo-sType-unique",
    "VUID-VkCommandBufferAllocateInfo-pNext-pNext",
    "VUID-VkCommandBufferBeginInfo-pNext-pNext",
    "VUID-VkCommandBufferBeginInfo-sType-unique",
    "VUID-VkCommandBufferInheritanceInfo-pNext-pNext",
    "VUID-VkCommandBufferInheritanceInfo-sType-unique",
  ],
  summary: "a pNext chain is broken, or holds a structure that does not belong or comes twice",
  explanation:
    "The usual cause is a structure whose pNext was never initialised. An sType that the registry does not know is only a warning if the device has an extension enabled that the registry does not know either.",
  help: "remove that structure from the chain, or set pNext to NULL if no chain was meant",
  when: { anyCall: (key) => structuresOf(key).some(isSuspect) },
  anyCall(call, report) {
    for (const named of structuresOf(call)) {
      checkLinks(named, call.device, report);
      checkEnd(named, report);
    }
  },
});
