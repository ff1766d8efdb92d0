import { after, type Suite } from "../../harness/suite";
import { POOL_SETUP } from "../../setups/pool";

export const SCRIPTS: Suite = {
  anyDriver: after(POOL_SETUP, {
    "resetting a pool with a pending buffer": `
      record a
      reset-pool p
      record a
      submit q a
      reset-pool p => vkResetCommandPool-commandPool-00040
      trim p
      idle q
      reset-pool p`,
    "destroying a pool with a pending buffer": `
      pool r
      destroy r
      record a
      submit q a
      destroy p => vkDestroyCommandPool-commandPool-00041
      idle q
      destroy p`,
  }),
};
