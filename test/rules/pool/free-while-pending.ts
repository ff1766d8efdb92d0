import { after, type Suite } from "../../harness/suite";
import { POOL_SETUP } from "../../setups/pool";

export const SCRIPTS: Suite = {
  anyDriver: after(POOL_SETUP, {
    "freeing a pending buffer": `
      allocate p b,c
      record a,b,c
      free p c
      submit q a
      free p b,a => vkFreeCommandBuffers-pCommandBuffers-00047
      free p b
      idle q
      free p a`,
  }),
};
