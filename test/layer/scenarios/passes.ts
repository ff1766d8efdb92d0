// Render passes, their subpasses and dynamic rendering: what may stand inside, and how they end.
import { after, forEach, type Suite } from "../../harness/suite";
import {
  COPY_IN_PASS,
  FOR_RENDERING,
  NO_PASS,
  PASS_LEFT_OPEN,
  SUBMIT_C,
  executing,
  rendering,
  stage,
} from "./scoping";

const KINDS = {
  "a render pass": {
    begin: "begin-pass c pass frame",
    end: "end-pass c",
    pipeline: "painter",
    opener: "vkCmdBeginRenderPass",
    closer: "vkCmdEndRenderPass",
  },
  "dynamic rendering": {
    begin: "begin-rendering c target.view",
    end: "end-rendering c",
    pipeline: "brush",
    opener: "vkCmdBeginRendering",
    closer: "vkCmdEndRendering",
  },
};

const EITHER_KIND = forEach(KINDS, ({ begin, end, pipeline, opener, closer }) => ({
  "the buffer ends inside it": `
    ${begin}
    end c => ${PASS_LEFT_OPEN} ~ ${opener}
    ${end}
    ${SUBMIT_C}`,
  "a draw before it, in it and after it": `
    bind-pipeline c ${pipeline}
    draw c => ${NO_PASS}
    ${begin}
    draw c
    ${end}
    draw c => ${NO_PASS} ~ ${closer}
    ${SUBMIT_C}`,
  "a copy before it, in it and after it": `
    copy c x y
    ${begin}
    copy c x y => ${COPY_IN_PASS} ~ ${opener}
    ${end}
    copy c x y
    ${SUBMIT_C}`,
  "state is set on either side": `
    bind-vertices c x
    ${begin}
    bind-vertices c y
    bind-pipeline c ${pipeline}
    label c insert=here
    ${end}
    ${SUBMIT_C}`,
  "it is begun twice, and ended twice": `
    ${begin}
    ${begin} => ${opener}-renderpass
    ${end}
    ${end} => ${closer}-renderpass
    ${SUBMIT_C}`,
  "another buffer is not inside it": `
    ${begin}
    begin a
    copy a x y
    end a
    copy c x y => ${COPY_IN_PASS}`,
  ...forEach({ "a reset": "reset c", "a reset of the pool": "reset-pool p" }, (reset) => ({
    "clears every scope": `
      reset-queries c seen
      begin-query c seen
      begin-conditional c x
      label c begin=lost
      ${begin}
      ${reset}
      begin c
      copy c x y
      ${end} => ${closer}-renderpass
      end-query c seen => vkCmdEndQuery-None-01923
      end-conditional c => vkCmdEndConditionalRenderingEXT-None-01985
      ${SUBMIT_C}`,
  })),
}));

const SUBPASSES = forEach(
  {
    "version 1": {
      v: "",
      early: "vkCmdEndRenderPass-None-00910",
      late: "vkCmdNextSubpass-None-00909",
      dynamic: "vkCmdEndRenderPass-None-06170",
    },
    "version 2": {
      v: "v2",
      early: "vkCmdEndRenderPass2-None-03103",
      late: "vkCmdNextSubpass2-None-03102",
      dynamic: "vkCmdEndRenderPass2-None-06171",
    },
  },
  ({ v, early, late, dynamic }) => ({
    "a pass goes through exactly its subpasses": `
      begin-pass c twice frame2 ${v}
      end-pass c ${v} => ${early} ~ subpass 0
      next-subpass c ${v}
      next-subpass c ${v} => ${late} ~ subpass 1
      end-pass c ${v}
      ${SUBMIT_C}`,
    "each subpass has its own contents": `
      record s flags=continue|simultaneous pass=twice
      record t flags=continue|simultaneous pass=twice subpass=1
      begin-pass c twice frame2 contents=secondaries ${v}
      execute c s
      next-subpass c ${v}
      execute c t => ${executing("None-09681")} ~ vkCmdNextSubpass
      end-pass c ${v}
      begin-pass c twice frame2 ${v}
      execute c s => ${executing("contents-09680")} ~ vkCmdBeginRenderPass
      next-subpass c contents=secondaries ${v}
      execute c t
      end-pass c ${v}
      ${SUBMIT_C}`,
    "a pass is ended by the command of the other kind": `
      ${rendering("c", "0", `end-pass c ${v} => ${dynamic}`)}
      begin-pass c pass frame ${v}
      end-rendering c => vkCmdEndRendering-None-06161
      end-pass c ${v}
      ${SUBMIT_C}`,
  }),
);

export const PASSES: Suite = {
  anyDriver: after(`${stage()}\nbegin c`, {
    ...EITHER_KIND,
    ...SUBPASSES,
    "a next subpass outside a pass": `
      next-subpass c => vkCmdNextSubpass-renderpass`,
    "a barrier inside dynamic rendering": `
      ${rendering("c", "0", "barrier c => vkCmdPipelineBarrier-None-09553")}
      barrier c`,
    "dynamic rendering says whether it takes secondaries": `
      record s ${FOR_RENDERING}
      ${rendering("c", "0", `execute c s => ${executing("flags-06024")}`)}
      ${rendering("c", "secondaries", "execute c s")}
      ${SUBMIT_C}`,
    "a secondary has a pass of its own, but none for further secondaries": `
      begin s
      begin-rendering s target.view flags=secondaries => vkCmdBeginRendering-commandBuffer-06068
      bind-pipeline s brush
      ${rendering("s", "0", "draw s")}
      end s
      execute c s
      copy c x y
      ${SUBMIT_C}`,
  }),
  testDriver: after(`${stage()}\nbegin c`, {
    "a begin clears every scope": `
      begin-query c seen
      begin-conditional c x
      label c begin=lost
      ${rendering("c", "suspending")}
      begin-rendering c target.view flags=resuming
      begin c => WARNING-vkpool-begin-while-recording
      copy c x y
      label c end
      end c
      submit q c => vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912`,
    "a begin that is refused for a dead object opens nothing": `
      destroy frame
      begin-pass c pass frame => VkRenderPassBeginInfo-framebuffer-parameter
      copy c x y
      ${SUBMIT_C}`,
    "a begin in a buffer that is not recording opens nothing": `
      begin-rendering a target.view => vkCmdBeginRendering-commandBuffer-recording
      record a`,
    "a command that is refused as misplaced opens and closes nothing": `
      cmd c vkCmdBeginTransformFeedbackEXT => vkCmdBeginTransformFeedbackEXT-renderpass vkCmdBeginTransformFeedbackEXT-counterBufferCount-02607
      ${rendering("c")}
      ${SUBMIT_C}`,
  }),
};
