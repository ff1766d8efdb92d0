import { type Suite } from "../../harness/suite";
import { BUFFER_SETUP } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  testDriver: {
    "continuing a render pass without graphics": `${BUFFER_SETUP}
      render-pass pass
      record s flags=continue pass=pass
      pool r family=compute
      allocate r t level=secondary
      begin t flags=continue pass=pass => VkCommandBufferBeginInfo-flags-09123`,
  },
};
