import { after, type Suite } from "../../harness/suite";
import { FOR_RENDERING, SUBMIT_C, rendering, stage } from "../../setups/scoping";

const beginning = (ending: string) => `VkCommandBufferBeginInfo-flags-${ending}`;

const CONTINUATION = {
  "the inheritance info must describe a pass": `
    begin s flags=continue => ${beginning("06002")}
    begin s flags=continue pass=twice subpass=2 => ${beginning("06001")}
    begin s flags=continue pass=pass framebuffer=frame2 => ${beginning("00055")}
    record s flags=continue pass=twice subpass=1 framebuffer=frame2
    record s pass=twice subpass=2`,
};

export { CALLS } from "./bad-inheritance.calls";

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(`${stage("vulkan11.multiview")}\nbegin c`, CONTINUATION),
    "no render pass, and no dynamic rendering": `
      pool p
      allocate p s level=secondary
      begin s ${FOR_RENDERING} => ${beginning("09240")}
      render-pass pass
      record s flags=continue pass=pass`,
  },
  testDriver: after(`${stage()}\nbegin c`, {
    "the render pass or the framebuffer is gone": `
      destroy frame
      begin s flags=continue pass=pass framebuffer=frame => ${beginning("00055")}
      destroy pass
      begin s flags=continue pass=pass => ${beginning("06000")}
      record s pass=pass framebuffer=frame`,
    "garbage in what a secondary does not inherit": `
      record s pass=garbage framebuffer=garbage subpass=9
      record t ${FOR_RENDERING} framebuffer=garbage
      execute c s
      ${rendering("c", "secondaries", "execute c t")}
      ${SUBMIT_C}`,
  }),
};
