// Queries and conditional rendering, which remember the subpass in which they began.
import { after, type Suite } from "../../harness/suite";
import { QUERY_LEFT_OPEN, SUBMIT_C, executing, rendering, stage } from "./scoping";

const BEGIN = `
  begin c
  reset-queries c seen count=4
  reset-queries c seen2
  reset-queries c counted`;

const NOT_ACTIVE = "vkCmdEndQuery-None-01923";
const SAME_TYPE = "vkCmdBeginQuery-queryPool-01922";
const ELSEWHERE = "vkCmdEndQuery-None-07007";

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
  "queries overlap only if their types differ": `
    begin-query c seen
    begin-query c seen query=1 => ${SAME_TYPE}
    begin-query c seen2 => ${SAME_TYPE} ~ "seen"
    begin-query c counted
    end-query c seen
    begin-query c seen2
    end-query c counted
    end-query c seen2
    ${SUBMIT_C}`,
  "an active query is reset, or its result copied": `
    begin-query c seen query=1
    reset-queries c seen count=2 => vkCmdResetQueryPool-None-02841
    copy-results c seen x query=1 => vkCmdCopyQueryPoolResults-None-07429
    reset-queries c seen
    reset-queries c seen query=2 count=2
    reset-queries c seen2 count=2
    end-query c seen query=1
    copy-results c seen x query=1
    reset-queries c seen count=2`,
  "a query that began outside a pass spans it": `
    begin-query c seen
    begin-pass c twice frame2
    next-subpass c
    end-query c seen => ${ELSEWHERE} ~ vkCmdBeginQuery
    end-pass c
    end-query c seen
    ${SUBMIT_C}`,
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
  "a query that began in a subpass ends there": `
    begin-pass c twice frame2
    begin-query c seen
    end-query c seen
    begin-query c seen2
    next-subpass c
    end-query c seen2 => ${ELSEWHERE} ~ earlier subpass`,
  "secondaries during a query need the feature, whatever they inherit": `
    record s
    begin-query c seen
    execute c s => ${executing("commandBuffer-00101")} ~ inheritedQueries
    end-query c seen
    execute c s
    ${SUBMIT_C}`,
};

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

const INHERITED = {
  "a secondary inherits an occlusion query, with its flags": `
    record s
    record t occlusion=1
    record u occlusion=1 queryFlags=precise
    begin-query c seen flags=precise
    execute c s => ${executing("commandBuffer-00102")}
    execute c t => ${executing("commandBuffer-00103")} ~ PRECISE
    execute c u
    end-query c seen
    begin-query c seen2
    execute c t
    end-query c seen2
    ${SUBMIT_C}`,
  "a secondary inherits every statistic of the pool": `
    record s statistics=1
    record t statistics=3
    record u statistics=7
    begin-query c counted
    execute c s => ${executing("commandBuffer-00104")}
    execute c t,u
    end-query c counted
    ${SUBMIT_C}`,
  "a secondary begins a query of a type that is active": `
    begin s occlusion=1 statistics=3
    begin-query s seen2
    end-query s seen2
    end s
    begin-query c seen
    execute c s => ${executing("pCommandBuffers-00105")}
    end-query c seen
    begin-query c counted
    execute c s
    end-query c counted
    end c`,
};

export const QUERIES: Suite = {
  anyDriver: after(`${stage()}\n${BEGIN}`, { ...QUERY_SCOPES, ...CONDITIONAL }),
  // Lavapipe lacks inheritedQueries.
  testDriver: after(`${stage("inheritedQueries", "occlusionQueryPrecise")}\n${BEGIN}`, INHERITED),
};
