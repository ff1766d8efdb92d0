import { after, type Suite } from "../../harness/suite";
import { POOL_SETUP } from "../../setups/pool";

export const SCRIPTS: Suite = {
  anyDriver: after(POOL_SETUP, {
    "freeing into another pool": `
      pool r
      allocate r b,c
      free r b
      free p c => vkFreeCommandBuffers-pCommandBuffers-parent
      free r c`,
  }),
};
