// Render passes, their subpasses and dynamic rendering: what may stand inside, and how they end.
import { after, forEach, type Suite } from "../../harness/suite";
import { SUBMIT_C, rendering, stage } from "../../setups/scoping";
import { KINDS } from "../../setups/passes";

const EITHER_KIND = forEach(KINDS, ({ begin, end, closer }) =>
  forEach({ "a reset": "reset c", "a reset of the pool": "reset-pool p" }, (reset) => ({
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
);

export const PASSES: Suite = {
  anyDriver: after(`${stage()}\nbegin c`, EITHER_KIND),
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
    "a command that is refused as misplaced opens and closes nothing": `
      cmd c vkCmdBeginTransformFeedbackEXT => vkCmdBeginTransformFeedbackEXT-renderpass vkCmdBeginTransformFeedbackEXT-counterBufferCount-02607
      ${rendering("c")}
      ${SUBMIT_C}`,
  }),
};
