import { after, type Suite } from "../../harness/suite";
import { POOL_SETUP } from "../../setups/pool";

export const SCRIPTS: Suite = {
  anyDriver: after(POOL_SETUP, {
    "allocating no buffers": `
      allocate p x count=0 => vkAllocateCommandBuffers-pAllocateInfo::commandBufferCount-arraylength`,
    "freeing no buffers": `
      free p null
      free p a count=0 => vkFreeCommandBuffers-commandBufferCount-arraylength`,
  }),
};
