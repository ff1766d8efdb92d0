import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "an allocator with functions missing": `
      pool p allocator=host
      pool r allocator=host no-internal-allocation no-internal-free
      pool x allocator=host no-allocation => VkAllocationCallbacks-pfnAllocation-00632
      pool x allocator=host no-reallocation => VkAllocationCallbacks-pfnReallocation-00633
      pool x allocator=host no-free => VkAllocationCallbacks-pfnFree-00634
      pool x allocator=host no-internal-free => VkAllocationCallbacks-pfnInternalAllocation-00635
      pool x allocator=host no-internal-allocation => VkAllocationCallbacks-pfnInternalAllocation-00635`,
  },
};
