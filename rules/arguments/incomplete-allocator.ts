import { defineRule, type Allocator, type Report } from "../../src";

const REQUIRED = {
  pfnAllocation: "VUID-VkAllocationCallbacks-pfnAllocation-00632",
  pfnReallocation: "VUID-VkAllocationCallbacks-pfnReallocation-00633",
  pfnFree: "VUID-VkAllocationCallbacks-pfnFree-00634",
} as const;
const INTERNAL_PAIR = "VUID-VkAllocationCallbacks-pfnInternalAllocation-00635";

function check({ allocator }: { allocator: Allocator | undefined }, report: Report): void {
  if (!allocator) return;
  for (const member of ["pfnAllocation", "pfnReallocation", "pfnFree"] as const) {
    if (allocator[member]) continue;
    report({
      id: REQUIRED[member],
      at: `pAllocator->${member}`,
      message: `pAllocator->${member} is NULL`,
    });
  }
  if (allocator.pfnInternalAllocation === allocator.pfnInternalFree) return;
  const at = `pAllocator->${allocator.pfnInternalFree ? "pfnInternalAllocation" : "pfnInternalFree"}`;
  report({
    id: INTERNAL_PAIR,
    at,
    message: `${at} is NULL, but the other internal callback is not`,
    help: "set both internal callbacks, or neither",
  });
}

function isIncomplete(key: { allocator: Allocator | undefined }): boolean {
  let found = false;
  check(key, () => (found = true));
  return found;
}

export default defineRule({
  name: "incomplete-allocator",
  ids: [...Object.values(REQUIRED), INTERNAL_PAIR],
  summary: "a pool's VkAllocationCallbacks lack a function",
  explanation:
    "The driver may call any of the three allocation functions, and calls the two internal notifications as a pair.",
  help: "set all of pfnAllocation, pfnReallocation and pfnFree, or pass NULL for pAllocator",
  when: { vkCreateCommandPool: isIncomplete, vkDestroyCommandPool: isIncomplete },
  vkCreateCommandPool: check,
  vkDestroyCommandPool: check,
});
