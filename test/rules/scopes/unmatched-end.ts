import { after, type Suite } from "../../harness/suite";
import { SUBMIT_C, rendering, stage } from "../../setups/scoping";
import { QUERIES_BEGIN } from "../../setups/queries";

const NOT_ACTIVE = "vkCmdEndQuery-None-01923";
const ELSEWHERE = "vkCmdEndQuery-None-07007";

const QUERY_SCOPES = {
  "only the active query can be ended, and only once": `
    end-query c seen => ${NOT_ACTIVE}
    begin-query c seen query=1
    end-query c seen => ${NOT_ACTIVE}
    end-query c seen2 query=1 => ${NOT_ACTIVE}
    end-query c seen query=1
    end-query c seen query=1 => ${NOT_ACTIVE}
    ${SUBMIT_C}`,
  "a query is not active in another buffer": `
    begin-query c seen
    begin a
    end-query a seen => ${NOT_ACTIVE}
    end a`,
  "a query that began outside a pass spans it": `
    begin-query c seen
    begin-pass c twice frame2
    next-subpass c
    end-query c seen => ${ELSEWHERE} ~ vkCmdBeginQuery
    end-pass c
    end-query c seen
    ${SUBMIT_C}`,
  "a query that began in a subpass ends there": `
    begin-pass c twice frame2
    begin-query c seen
    end-query c seen
    begin-query c seen2
    next-subpass c
    end-query c seen2 => ${ELSEWHERE} ~ earlier subpass`,
};

const CONDITIONAL = {
  "conditional rendering that began outside a pass spans it": `
    begin-conditional c x
    ${rendering("c", "0", "end-conditional c => vkCmdEndConditionalRenderingEXT-None-01986")}
    end-conditional c
    ${SUBMIT_C}`,
  "conditional rendering that began in a subpass ends there": `
    begin-pass c twice frame2
    begin-conditional c x
    end-conditional c
    begin-conditional c x
    next-subpass c
    end-conditional c => vkCmdEndConditionalRenderingEXT-None-01987
    end-pass c
    end-conditional c => vkCmdEndConditionalRenderingEXT-None-01987`,
  "the same subpass of a later pass is another subpass": `
    ${rendering("c", "0", "begin-conditional c x")}
    ${rendering("c", "0", "end-conditional c => vkCmdEndConditionalRenderingEXT-None-01987")}`,
};

export const SCRIPTS: Suite = {
  anyDriver: after(`${stage()}\n${QUERIES_BEGIN}`, { ...QUERY_SCOPES, ...CONDITIONAL }),
};
