// test/layer/record.test.ts tries every command at each level.
import { after, type Suite } from "../../harness/suite";
import { FOR_RENDERING, stage } from "../../setups/scoping";

const CONTINUATION = {
  "a secondary can neither end the pass nor begin another": `
    begin s flags=continue pass=twice
    next-subpass s => vkCmdNextSubpass-bufferlevel
    end-pass s => vkCmdEndRenderPass-bufferlevel
    end s
    begin t ${FOR_RENDERING}
    end-rendering t => vkCmdEndRendering-commandBuffer-06162
    begin-rendering t target.view => vkCmdBeginRendering-commandBuffer-10914
    bind-pipeline t brush
    draw t
    end t`,
  "a primary can": `
    begin-pass c twice frame2
    next-subpass c
    end-pass c
    end c`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage("vulkan11.multiview")}\nbegin c`, CONTINUATION),
};
