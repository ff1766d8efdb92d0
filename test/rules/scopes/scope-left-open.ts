import { after, forEach, type Suite } from "../../harness/suite";
import { PASS_LEFT_OPEN, QUERY_LEFT_OPEN, SUBMIT_C, stage } from "../../setups/scoping";
import { KINDS } from "../../setups/passes";
import { QUERIES_BEGIN } from "../../setups/queries";

const EITHER_KIND = forEach(KINDS, ({ begin, end, opener }) => ({
  "the buffer ends inside it": `
    ${begin}
    end c => ${PASS_LEFT_OPEN} ~ ${opener}
    ${end}
    ${SUBMIT_C}`,
}));

const QUERY_SCOPES = {
  "the buffer ends during a query": `
    begin-query c seen
    end c => ${QUERY_LEFT_OPEN} ~ vkCmdBeginQuery ~ "seen"
    end-query c seen
    ${SUBMIT_C}`,
  "a secondary ends during a query": `
    begin s
    begin-query s seen
    end s => ${QUERY_LEFT_OPEN}
    end-query s seen
    end s`,
  "a query that began in a pass ends there": `
    begin-pass c pass frame
    begin-query c seen
    end-pass c => vkCmdEndRenderPass-None-07004 ~ vkCmdBeginQuery
    end-pass c v2 => vkCmdEndRenderPass2-None-07005
    end-query c seen
    end-pass c
    begin-rendering c target.view
    begin-query c seen2
    end-rendering c => vkCmdEndRendering-None-06999
    end-query c seen2
    end-rendering c
    ${SUBMIT_C}`,
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(`${stage()}\nbegin c`, EITHER_KIND),
    ...after(`${stage()}\n${QUERIES_BEGIN}`, QUERY_SCOPES),
  },
};
