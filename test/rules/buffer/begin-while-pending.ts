import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP, FIXED_POOL } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "beginning a pending buffer": `
      record a
      submit q a
      begin a => vkBeginCommandBuffer-commandBuffer-00049
      idle q
      begin a`,
    "beginning a pending buffer of a pool without the reset flag": `${FIXED_POOL}
      record b
      submit q b
      begin b => vkBeginCommandBuffer-commandBuffer-00049 vkBeginCommandBuffer-commandBuffer-00050`,
  }),
};
