import { after, type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "one-time and simultaneous together": `
      record a flags=one-time
      record a flags=simultaneous
      record s flags=one-time|simultaneous
      begin a flags=one-time|simultaneous => vkBeginCommandBuffer-commandBuffer-02840`,
  }),
};
