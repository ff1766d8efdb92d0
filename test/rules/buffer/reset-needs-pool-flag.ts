import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP, FIXED_POOL } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "recording again without the reset flag": `${FIXED_POOL}
      record a,b
      reset-pool fixed
      record b
      begin b => vkBeginCommandBuffer-commandBuffer-00050`,
    "beginning a spent one-time buffer without the reset flag": `${FIXED_POOL}
      record b flags=one-time
      submit q b
      idle q
      begin b => vkBeginCommandBuffer-commandBuffer-00050`,
    "resetting without the reset flag": `${FIXED_POOL}
      reset a
      reset a
      reset b => vkResetCommandBuffer-commandBuffer-00046
      record b
      submit q b
      reset b => vkResetCommandBuffer-commandBuffer-00045 vkResetCommandBuffer-commandBuffer-00046`,
  }),
};
