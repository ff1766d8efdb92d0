// A mistake about scopes that is let through draws one finding, and what follows from it none.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import { recording } from "../../setups/holding";
import {
  COPY_IN_PASS,
  FOR_RENDERING,
  NEVER_RESUMED,
  NO_PASS,
  PASS_LEFT_OPEN,
  QUERY_LEFT_OPEN,
  STRAY_LABEL_END,
  SUBMIT_C,
  executing,
  onlyRendering,
  rendering,
  stage,
} from "../../setups/scoping";

const BEGIN = `
  ${stage()}
  begin c
  reset-queries c seen count=4
  bind-pipeline c brush`;

const draws = (buffer = "c") => repeat(5, () => `draw ${buffer}`);

/** A real driver only records these: none is submitted. */
const RECORDED = {
  "a forgotten begin, with its draws and its end": `
    draw c allow => ${NO_PASS}
    ${draws()}
    end-rendering c
    ${rendering("c", "0", "draw c")}
    draw c => ${NO_PASS}
    end c`,
  "a draw that is refused is a finding each time": `
    ${repeat(3, () => `draw c => ${NO_PASS}`)}`,
  "a command that belongs outside ends the mistake": `
    draw c allow => ${NO_PASS}
    bind-vertices c x
    draw c
    copy c x y
    draw c => ${NO_PASS}`,
  "a forgotten end, with the copies after it and the end of the buffer": `
    begin-rendering c target.view
    copy c x y allow => ${COPY_IN_PASS}
    copy c y x
    end c`,
  "a draw shows that the copy was the mistake": `
    begin-rendering c target.view
    copy c x y allow => ${COPY_IN_PASS}
    draw c
    copy c x y => ${COPY_IN_PASS}
    end c => ${PASS_LEFT_OPEN}`,
  "a query that outlives its pass": `
    begin-pass c pass frame
    begin-query c seen
    end-pass c allow => vkCmdEndRenderPass-None-07004
    end c`,
};

const IN_PASSES = {
  "each kind of draw is counted with the first": `
    draw c allow => ${NO_PASS}
    draw c indexed
    draw c indirect=x
    ${SUBMIT_C}`,
  "a forgotten begin hides no other mistake": `
    draw c allow => ${NO_PASS}
    destroy y
    draw c indirect=y => vkCmdDrawIndirect-buffer-parameter
    end-query c seen => vkCmdEndQuery-None-01923
    begin a
    draw a => ${NO_PASS}
    draw c`,
  "the next recording makes the mistake anew": `
    ${repeat(3, () => `draw c allow => ${NO_PASS}\n${draws()}\n${SUBMIT_C}\nbegin c`)}`,
  "a forgotten begin of a pass with subpasses": `
    draw c allow => ${NO_PASS}
    next-subpass c
    ${draws()}
    end-pass c
    ${SUBMIT_C}`,
  "a forgotten begin before secondaries": `
    record s,t ${FOR_RENDERING}
    execute c s allow => ${executing("pCommandBuffers-00100")}
    execute c t
    end-rendering c
    ${SUBMIT_C}`,
  "a forgotten end before the next pass": `
    begin-rendering c target.view
    begin-rendering c target.view allow => vkCmdBeginRendering-renderpass
    draw c
    end-rendering c
    copy c x y
    ${SUBMIT_C}`,
  "a pass that is begun twice may be ended twice": `
    begin-pass c pass frame
    begin-pass c pass frame allow => vkCmdBeginRenderPass-renderpass
    end-pass c
    end-pass c
    end-pass c => vkCmdEndRenderPass-renderpass
    ${SUBMIT_C}`,
  "a pass that is ended early, or by the wrong command, is over": `
    begin-pass c twice frame2
    end-pass c allow => vkCmdEndRenderPass-None-00910
    copy c x y
    begin-rendering c target.view
    end-pass c allow => vkCmdEndRenderPass-None-06170
    copy c x y
    ${SUBMIT_C}`,
  "one subpass too many": `
    begin-pass c pass frame
    next-subpass c allow => vkCmdNextSubpass-None-00909
    end-pass c
    ${SUBMIT_C}`,
  "a pass that is left open does not reach the submit or the next recording": `
    begin-rendering c target.view flags=suspending
    end c allow => ${PASS_LEFT_OPEN}
    ${onlyRendering("a", "resuming")}
    submit q c,a
    idle q
    ${recording("copy c x y")}`,
  "a forgotten continue flag, with its draws and its execution": `
    begin s
    draw s allow => ${NO_PASS}
    ${draws("s")}
    end s
    ${rendering("c", "secondaries", "execute c s")}
    ${SUBMIT_C}`,
  "a secondary's draw excuses no other secondary": `
    begin s
    draw s allow => ${NO_PASS}
    end s
    record t
    ${rendering("c", "secondaries", `execute c s,t => ${executing("pCommandBuffers-00096")} ~ "t"`)}`,
  "a secondary that describes no pass": `
    begin s flags=continue allow => VkCommandBufferBeginInfo-flags-06002
    draw s
    end s
    ${rendering("c", "secondaries", "execute c s")}
    ${SUBMIT_C}`,
  "a secondary for a subpass that does not exist": `
    record s flags=continue pass=pass subpass=1 allow => VkCommandBufferBeginInfo-flags-06001
    begin-pass c pass frame contents=secondaries
    execute c s`,
  "a forgotten end before two barriers": `
    begin-rendering c target.view
    barrier c allow => vkCmdPipelineBarrier-None-09553
    barrier c
    end c => ${PASS_LEFT_OPEN}`,
  "an execute that is refused is a finding each time": `
    record s ${FOR_RENDERING}
    ${rendering(
      "c",
      "0",
      repeat(2, () => `execute c s => ${executing("flags-06024")}`),
    )}`,
  "the wrong contents, before several secondaries": `
    record s,t,u ${FOR_RENDERING}
    ${rendering("c", "0", `execute c s allow => ${executing("flags-06024")}\nexecute c t`)}
    ${rendering("c", "0", `execute c u => ${executing("flags-06024")}`)}
    ${SUBMIT_C}`,
};

const IN_QUERIES = {
  "a query that outlives its pass is ended after it": `
    begin-rendering c target.view
    begin-query c seen
    end-rendering c allow => vkCmdEndRendering-None-06999
    ${rendering("c")}
    end-query c seen
    ${SUBMIT_C}`,
  "a query that is begun twice may be ended twice": `
    begin-query c seen
    begin-query c seen allow => vkCmdBeginQuery-queryPool-01922
    end-query c seen
    end-query c seen
    end-query c seen => vkCmdEndQuery-None-01923
    ${SUBMIT_C}`,
  "two queries of one type are both ended": `
    begin-query c seen
    begin-query c seen2 allow => vkCmdBeginQuery-queryPool-01922
    end-query c seen
    end-query c seen2
    ${SUBMIT_C}`,
  "a forgotten end of a query, before the next query": `
    begin-query c seen
    begin-query c seen query=1 allow => vkCmdBeginQuery-queryPool-01922
    end-query c seen query=1
    begin-query c seen query=2
    end-query c seen query=2
    ${SUBMIT_C}`,
  "a query that is ended in the wrong place is over": `
    begin-query c seen
    ${rendering("c", "0", "end-query c seen allow => vkCmdEndQuery-None-07007")}
    ${SUBMIT_C}`,
  "a query that a secondary leaves open does not reach its primary": `
    begin s
    begin-query s seen
    end s allow => ${QUERY_LEFT_OPEN}
    execute c s
    ${SUBMIT_C}`,
  "a forgotten end of a query, before many secondaries": `
    record s
    begin-query c seen
    execute c s allow => ${executing("commandBuffer-00101")}
    record t
    execute c t
    end c => ${QUERY_LEFT_OPEN}`,
  "a forgotten end of conditional rendering, before a correct pair in the next pass": `
    ${rendering("c", "0", "begin-conditional c x")}
    begin-rendering c target.view
    begin-conditional c y allow => vkCmdBeginConditionalRenderingEXT-None-01980
    end-conditional c
    end-rendering c
    ${SUBMIT_C}`,
  "conditional rendering may last from a suspended pass into its resumption": `
    ${rendering("c", "suspending", "begin-conditional c x")}
    ${rendering("c", "resuming", "end-conditional c")}
    ${SUBMIT_C}`,
  "conditional rendering that is begun twice may be ended twice": `
    begin-conditional c x
    begin-conditional c y allow => vkCmdBeginConditionalRenderingEXT-None-01980
    end-conditional c
    end-conditional c
    ${SUBMIT_C}`,
};

const IN_CHAINS = {
  "work in the gap, and then the resume": `
    ${rendering("c", "suspending")}
    copy c x y allow => vkCmdCopyBuffer-suspended
    barrier c
    ${rendering("c", "resuming")}
    ${SUBMIT_C}`,
  "work after a suspension that was not meant": `
    ${rendering("c", "suspending")}
    copy c x y allow => vkCmdCopyBuffer-suspended
    ${rendering("c")}
    ${SUBMIT_C}`,
  "a forgotten resuming flag": `
    ${rendering("c", "suspending")}
    begin-rendering c target.view allow => vkCmdBeginRendering-suspended
    draw c
    end-rendering c
    copy c x y
    ${SUBMIT_C}`,
  "a chain that secondaries break is not reported again at the submit": `
    ${onlyRendering("s", "suspending")}
    ${recording("copy t x y", "t")}
    ${onlyRendering("u", "resuming")}
    execute c s,t,u allow => ${executing("pCommandBuffers-06021")}
    ${SUBMIT_C}`,
  "a suspension does not outlast its batch": `
    ${onlyRendering("a", "suspending")}
    submit q a allow => ${NEVER_RESUMED}
    copy c x y
    ${SUBMIT_C}`,
  "a stray end of a label leaves no debt": `
    ${recording("label a end", "a")}
    submit q a allow => ${STRAY_LABEL_END}
    label c begin=frame
    label c end
    ${SUBMIT_C}`,
  "a secondary's stray labels do not reach the queue": `
    begin s
    label s end allow => vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913
    end s
    begin t
    label t begin=open
    end t allow => vkEndCommandBuffer-commandBuffer-01815
    execute c s,t
    ${SUBMIT_C}`,
};

export const SCOPE_MISTAKES: Suite = {
  anyDriver: after(BEGIN, RECORDED),
  testDriver: after(BEGIN, { ...IN_PASSES, ...IN_QUERIES, ...IN_CHAINS }),
};
