import { defineRule, wording, type BadHandle, type Device, type Problem } from "../../src";
import { coreName, withoutIndices } from "../shared/ids";

/** By command and path, without array indices: for a handle that is invalid, and one of another device. */
const IDS: Record<string, readonly [invalid: string, foreign?: string] | undefined> = {
  "vkDestroyCommandPool commandPool": [
    "VUID-vkDestroyCommandPool-commandPool-parameter",
    "VUID-vkDestroyCommandPool-commandPool-parent",
  ],
  "vkResetCommandPool commandPool": [
    "VUID-vkResetCommandPool-commandPool-parameter",
    "VUID-vkResetCommandPool-commandPool-parent",
  ],
  "vkTrimCommandPool commandPool": [
    "VUID-vkTrimCommandPool-commandPool-parameter",
    "VUID-vkTrimCommandPool-commandPool-parent",
  ],
  "vkAllocateCommandBuffers pAllocateInfo->commandPool": [
    "VUID-VkCommandBufferAllocateInfo-commandPool-parameter",
  ],
  "vkFreeCommandBuffers commandPool": [
    "VUID-vkFreeCommandBuffers-commandPool-parameter",
    "VUID-vkFreeCommandBuffers-commandPool-parent",
  ],
  "vkFreeCommandBuffers pCommandBuffers": [
    "VUID-vkFreeCommandBuffers-pCommandBuffers-00048",
    "VUID-vkFreeCommandBuffers-pCommandBuffers-parent",
  ],
  "vkCmdExecuteCommands pCommandBuffers": [
    "VUID-vkCmdExecuteCommands-pCommandBuffers-parameter",
    "VUID-vkCmdExecuteCommands-commonparent",
  ],
  "vkQueueSubmit pSubmits.pCommandBuffers": ["VUID-VkSubmitInfo-pCommandBuffers-parameter"],
  "vkQueueSubmit2 pSubmits.pCommandBufferInfos.commandBuffer": [
    "VUID-VkCommandBufferSubmitInfo-commandBuffer-parameter",
  ],
};

function describe(
  { at, kind, handle, object }: BadHandle,
  device: Device,
): Problem & { foreign?: true } {
  if (handle === 0n)
    return { message: `${at} is VK_NULL_HANDLE, but must be a ${kind}`, objects: [device] };
  if (!object)
    return {
      message: `${at} is ${wording.hex(handle)}, which is not a live ${kind}`,
      objects: [device],
    };
  const [born, died, owner] =
    "pool" in object
      ? [object.allocatedBy, object.freedBy, object.pool.device]
      : [object.createdBy, object.destroyedBy, object.device];
  const gone = "pool" in object ? "freed" : "destroyed";
  if (died) {
    return {
      message: `${at} is ${object.label}, which has been ${gone}`,
      objects: [object],
      related: [{ label: gone, call: died }],
      help: `stop using the handle once it is ${gone}, for instance by setting it to VK_NULL_HANDLE`,
    };
  }
  return {
    foreign: true,
    message: `${at} is ${object.label}, which belongs to ${owner.label}, not to ${device.label}`,
    objects: [object, device],
    related: [{ label: "created", call: born }],
    help: `use it only with ${owner.label}`,
  };
}

/** The buffers of a pool that is destroyed, or of another device, are no second mistake. */
function followsFromPool({ kind, object }: BadHandle, first: BadHandle | undefined): boolean {
  if (kind !== "command buffer" || first?.kind !== "command pool" || !first.object) return false;
  return !object || ("pool" in object && object.pool === first.object);
}

export default defineRule({
  name: "bad-handle",
  ids: [...new Set(Object.values(IDS).flat())].filter((id) => id !== undefined),
  summary: "a pool or buffer handle is null, stale, or from another device",
  explanation:
    "A handle ends with the call that destroys or frees it, and a buffer also with its pool. A freed buffer that gets past the loader as a call's first parameter is reported as that call's `commandBuffer-parameter` VUID.",
  help: "pass a live handle that was created on this device",
  when: {
    anyCall: ({ isMalformed }) => isMalformed,
    vkFreeCommandBuffers: ({ isRepeated }) => isRepeated,
  },
  anyCall({ event, site, device, badHandles }, report) {
    for (const bad of badHandles) {
      if (followsFromPool(bad, badHandles[0])) continue;
      const { foreign, ...problem } = describe(bad, device);
      const [invalid, ofOtherDevice] =
        event === "staleBuffer"
          ? [`VUID-${coreName(site)}-commandBuffer-parameter`]
          : (IDS[`${coreName(site)} ${withoutIndices(bad.at)}`] ?? []);
      report({ ...problem, at: bad.at, id: foreign ? (ofOtherDevice ?? invalid) : invalid });
    }
  },
  vkFreeCommandBuffers({ buffers }, report) {
    const seen = new Set<unknown>();
    buffers.forEach((buffer, index) => {
      if (buffer && seen.has(buffer)) {
        report({
          id: "VUID-vkFreeCommandBuffers-pCommandBuffers-00048",
          at: `pCommandBuffers[${index}]`,
          message: `${buffer.label} is listed twice, and so freed twice`,
          objects: [buffer],
          help: "list each command buffer once",
        });
      }
      seen.add(buffer);
    });
  },
});
