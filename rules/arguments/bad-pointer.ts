import { defineRule, registry, wording, type BadPointer, type Problem } from "../../src";
import { coreName, withoutIndices } from "../shared/ids";
import { ENGINE_LIST_AT } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

/** By command and path, without array indices. */
const IDS: Record<string, string | undefined> = {
  "vkCreateCommandPool pCreateInfo": "VUID-vkCreateCommandPool-pCreateInfo-parameter",
  "vkCreateCommandPool pAllocator": "VUID-vkCreateCommandPool-pAllocator-parameter",
  "vkCreateCommandPool pCommandPool": "VUID-vkCreateCommandPool-pCommandPool-parameter",
  "vkDestroyCommandPool pAllocator": "VUID-vkDestroyCommandPool-pAllocator-parameter",
  "vkAllocateCommandBuffers pAllocateInfo": "VUID-vkAllocateCommandBuffers-pAllocateInfo-parameter",
  "vkAllocateCommandBuffers pCommandBuffers":
    "VUID-vkAllocateCommandBuffers-pCommandBuffers-parameter",
  "vkFreeCommandBuffers pCommandBuffers": "VUID-vkFreeCommandBuffers-pCommandBuffers-00048",
  "vkBeginCommandBuffer pBeginInfo": "VUID-vkBeginCommandBuffer-pBeginInfo-parameter",
  "vkBeginCommandBuffer pBeginInfo->pInheritanceInfo":
    "VUID-vkBeginCommandBuffer-commandBuffer-00051",
  "vkCmdExecuteCommands pCommandBuffers": "VUID-vkCmdExecuteCommands-pCommandBuffers-parameter",
  "vkQueueSubmit pSubmits": "VUID-vkQueueSubmit-pSubmits-parameter",
  "vkQueueSubmit pSubmits.pCommandBuffers": "VUID-VkSubmitInfo-pCommandBuffers-parameter",
  "vkQueueSubmit2 pSubmits": "VUID-vkQueueSubmit2-pSubmits-parameter",
  "vkQueueSubmit2 pSubmits.pCommandBufferInfos": "VUID-VkSubmitInfo2-pCommandBufferInfos-parameter",
};
const ENGINES_ID = "VUID-VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter";

function describe({ at, address, count }: BadPointer): Problem {
  const array = count === undefined ? "" : ` for ${count} element${count === 1 ? "" : "s"}`;
  if (address === 0n)
    return { at, message: `${at} is NULL, but must point to valid memory${array}` };
  return {
    at,
    message: `${at} is ${wording.hex(address)}, which is not readable memory${array}`,
    help: `check that ${count === undefined ? "the pointer is" : "the pointer and its count are"} initialised, and that the memory is still allocated`,
  };
}

export default defineRule({
  name: "bad-pointer",
  ids: [
    ...Object.values(IDS).filter((id) => id !== undefined),
    ENGINES_ID,
    ...new Set(registry.POINTER_PLACES.slice(1).map(([, id]) => id)),
  ],
  summary: "a required pointer is NULL, or points to memory that cannot be read",
  explanation:
    "The driver follows these pointers without checking them. An array must be readable for as many elements as its count says.",
  help: "pass the address of an initialised structure, array or handle",
  when: { anyCall: ({ isMalformed }) => isMalformed, vkCreateCommandPool: mayListEngines },
  anyCall({ site, badPointers }, report) {
    for (const pointer of badPointers) {
      const id = pointer.id ?? IDS[`${coreName(site)} ${withoutIndices(pointer.at)}`];
      const help = pointer.at.endsWith("pInheritanceInfo")
        ? {
            help: "a secondary needs a VkCommandBufferInheritanceInfo, even outside a render pass: zero one and set its sType",
          }
        : {};
      report({ id, ...describe(pointer), ...help });
    }
  },
  vkCreateCommandPool({ createInfo }, report) {
    const list = createInfo?.engineList;
    if (list?.badAddress === undefined) return;
    const at = `${ENGINE_LIST_AT}.pProcessingEngines`;
    report({ id: ENGINES_ID, ...describe({ at, address: list.badAddress, count: list.count }) });
  },
});
