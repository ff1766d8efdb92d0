// Allocating, freeing, resetting, trimming and destroying.
import { after, type Suite } from "../../harness/suite";
import { POOL_SETUP } from "../../setups/pool";

export const POOL: Suite = {
  anyDriver: after(POOL_SETUP, {
    "an allocation's sType and chain": `
      allocate p x sType=0 => VkCommandBufferAllocateInfo-sType-sType
      allocate p x chain=fence-info => VkCommandBufferAllocateInfo-pNext-pNext`,
  }),
  testDriver: {
    "a bad allocator at destruction": `
      pool p allocator=host
      destroy p allocator=host
      pool r allocator=host
      destroy r allocator=garbage => vkDestroyCommandPool-pAllocator-parameter
      destroy r allocator=host no-free => VkAllocationCallbacks-pfnFree-00634`,
  },
};
