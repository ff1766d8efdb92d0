// Queries and conditional rendering, which remember the subpass in which they began.
import { after, type Suite } from "../../harness/suite";
import { SUBMIT_C, stage } from "../../setups/scoping";
import { QUERIES_BEGIN } from "../../setups/queries";

const CONDITIONAL = {
  "conditional rendering does not nest, and ends in its buffer": `
    end-conditional c => vkCmdEndConditionalRenderingEXT-None-01985
    begin-conditional c x
    begin-conditional c y => vkCmdBeginConditionalRenderingEXT-None-01980
    end c => vkEndCommandBuffer-None-01978 ~ vkCmdBeginConditionalRenderingEXT
    end-conditional c
    begin-conditional c y
    end-conditional c
    ${SUBMIT_C}`,
};

export const QUERIES: Suite = {
  anyDriver: after(`${stage()}\n${QUERIES_BEGIN}`, CONDITIONAL),
};
