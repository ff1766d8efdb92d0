// Beginning, ending and resetting.
import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";

export const BUFFER: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "a begin info's sType and flags": `
      begin a sType=0 => VkCommandBufferBeginInfo-sType-sType
      begin a flags=0x100 => VkCommandBufferBeginInfo-flags-parameter`,
    "an inheritance info's sType and chain": `
      record s inheritanceChain=rendering
      begin s inheritanceType=0 => VkCommandBufferInheritanceInfo-sType-sType
      begin s inheritanceChain=device-group => VkCommandBufferInheritanceInfo-pNext-pNext
      begin s inheritanceChain=rendering,rendering => VkCommandBufferInheritanceInfo-sType-unique`,
  }),
};
