import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import { recording } from "../../setups/holding";
import { STRAY_LABEL_END, rendering, stage } from "../../setups/scoping";

const LABEL = {
  verb: "label",
  closer: "vkCmdEndDebugUtilsLabelEXT",
  stray: STRAY_LABEL_END,
  inSecondary: "vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913",
  leftOpen: "vkEndCommandBuffer-commandBuffer-01815",
};

const MARKER = {
  verb: "marker",
  closer: "vkCmdDebugMarkerEndEXT",
  stray: "vkCmdDebugMarkerEndEXT-commandBuffer-01239",
  inSecondary: "vkCmdDebugMarkerEndEXT-commandBuffer-01240",
  leftOpen: "vkEndCommandBuffer-commandBuffer-00062",
};

/** `a` opens one, and `b` closes one. */
const halves = (verb: string) => `
  begin a flags=simultaneous
  ${verb} a begin=frame
  end a
  begin b flags=simultaneous
  ${verb} b end
  end b`;

const balance = ({ verb, closer, stray, inSecondary, leftOpen }: typeof LABEL) =>
  after(halves(verb), {
    "an end that nothing on the queue opened": `
      submit q b => ${stray} ~ ${closer} ~ "b"
      submit2 q b => ${stray}`,
    "opened in one submit, and closed in a later one": `
      submit q a
      idle q
      submit q b
      submit q b => ${stray}`,
    "the order within a submit counts": `
      submit q b,a => ${stray}
      submit q a,b
      submit q a + b`,
    "each submit of a buffer counts": `
      ${repeat(3, () => "submit q a")}
      ${repeat(3, () => "submit q b")}
      submit q b => ${stray}`,
    "the buffer that opened one is gone": `
      submit q a
      idle q
      free p a
      submit q b`,
    "a secondary's balance within it": `
      begin c
      ${verb} c begin=outer
      begin s
      ${verb} s end => ${inSecondary}
      ${verb} s begin=inner
      end s => ${leftOpen} ~ inner
      ${verb} s end
      end s
      execute c s
      ${verb} c end
      end c
      submit q c`,
  });

export { CALLS } from "./unbalanced-label.calls";

export const SCRIPTS: Suite = {
  anyDriver: after(stage(), {
    ...forEach({ labels: LABEL }, balance),
    "a label need not nest with a pass": `
      begin c
      label c begin=before
      ${rendering("c", "0", "label c end\nlabel c begin=after")}
      label c end
      end c
      submit q c`,
    "a queue's own labels balance": `
      label q begin=frame
      label q insert=here
      label q end
      label q end => vkQueueEndDebugUtilsLabelEXT-None-01911`,
    "a queue's own labels are counted apart": `
      ${halves("label")}
      label q begin=frame
      submit q b => ${STRAY_LABEL_END}
      label q end
      submit q a
      label q end => vkQueueEndDebugUtilsLabelEXT-None-01911
      submit q b`,
  }),
  testDriver: after(stage(), {
    ...forEach({ markers: MARKER }, balance),
    // The Khronos layer lets this end through, and lavapipe 22.3 then crashes on the begin.
    "a queue's stray end leaves no debt": `
      label q end => vkQueueEndDebugUtilsLabelEXT-None-01911
      label q begin=frame
      label q end`,
    "a marker does not close a label": `
      ${recording("label c begin=frame\nmarker c end")}
      submit q c => ${MARKER.stray}`,
    ...after(halves("label"), {
      // Lavapipe 22.3 crashes on a begin that follows an end of another buffer's label.
      "a buffer closes the last frame's and opens the next": `
        ${recording("label c end\nlabel c begin=next")}
        submit q c => ${STRAY_LABEL_END}
        submit q a
        ${repeat(3, () => "submit q c\nidle q")}
        submit q b`,
      "each queue has its own balance": `
        queue r index=1
        submit q a
        submit r b => ${STRAY_LABEL_END}
        submit q b`,
      "a submit that fails closes nothing": `
        submit q a
        submit q b returns=OUT_OF_MEMORY
        submit q b`,
      "a submit that fails opens nothing": `
        submit q a returns=OUT_OF_MEMORY
        submit q b => ${STRAY_LABEL_END}`,
    }),
  }),
};
