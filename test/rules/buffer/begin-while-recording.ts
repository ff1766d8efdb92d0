import { after, type Suite } from "../../harness/suite";
import type { Cases } from "../../registry/support/play";
import { BUFFER_SETUP, FIXED_POOL } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "beginning twice without the reset flag": `${FIXED_POOL}
      begin b
      begin b => vkBeginCommandBuffer-commandBuffer-00049`,
    "beginning twice with the reset flag": `
      begin a
      begin a => WARNING-vkpool-begin-while-recording
      end a`,
  }),
};

export const CALLS: Cases = {
  "by any call of the registry": (vk) => {
    const raises = "WARNING-vkpool-begin-while-recording";
    const buffer = vk.recording();
    buffer.call("vkBeginCommandBuffer", { pBeginInfo: {} }, { raises }).end().begin().end();
  },
};
