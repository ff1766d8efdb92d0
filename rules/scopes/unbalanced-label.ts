import { analysis, defineRule } from "../../src";
import { hasFault } from "../shared/preconditions";
import { opening, scopesOf } from "../shared/scopes";
import { submitted } from "../shared/submit";

const ON_QUEUE = "VUID-vkQueueEndDebugUtilsLabelEXT-None-01911";
const AT_SUBMIT = {
  label: "VUID-vkCmdEndDebugUtilsLabelEXT-commandBuffer-01912",
  marker: "VUID-vkCmdDebugMarkerEndEXT-commandBuffer-01239",
};
const IN_SECONDARY = {
  label: "VUID-vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913",
  marker: "VUID-vkCmdDebugMarkerEndEXT-commandBuffer-01240",
};
const LEFT_OPEN = {
  label: "VUID-vkEndCommandBuffer-commandBuffer-01815",
  marker: "VUID-vkEndCommandBuffer-commandBuffer-00062",
};
const WITHIN = "begin and end each of a secondary's labels within it";

export default defineRule({
  name: "unbalanced-label",
  ids: [ON_QUEUE, ...[AT_SUBMIT, IN_SECONDARY, LEFT_OPEN].flatMap((ids) => Object.values(ids))],
  summary: "a debug label or marker is ended but not open, or a secondary leaves one open",
  explanation:
    "The labels of primaries balance on the queue, across buffers and submits, so a stray end is found at the submit. A secondary's labels balance within it. A queue's own labels are counted apart.",
  help: "give each begin exactly one end",
  when: { endLabel: hasFault, vkEndCommandBuffer: hasFault, vkQueueSubmit: hasFault },
  endLabel({ buffer, queue, kind }, report) {
    if (queue?.labels.depth === 0)
      report({
        id: ON_QUEUE,
        message: `a label is ended on ${queue.label}, but none is open`,
        objects: [queue],
      });
    else if (buffer?.level === "secondary" && scopesOf(buffer)?.regions[kind].openCount === 0)
      report({
        id: IN_SECONDARY[kind],
        message: `a ${kind} is ended in secondary ${buffer.label}, but none is open there`,
        help: WITHIN,
      });
  },
  vkEndCommandBuffer({ buffer }, report) {
    if (buffer.level === "primary") return;
    for (const kind of analysis.REGION_KINDS) {
      const innermost = scopesOf(buffer)?.regions[kind].open.at(-1);
      if (!innermost) continue;
      report({
        id: LEFT_OPEN[kind],
        message: `secondary ${buffer.label} is ended while ${innermost.label} is open`,
        related: [opening(innermost)],
        help: WITHIN,
      });
    }
  },
  vkQueueSubmit(call, report) {
    const { queue, batches } = call;
    if (!queue) return;
    const buffers = batches.flatMap((batch) => batch.buffers);
    for (const { kind, buffer, end } of analysis.passRegions({ ...queue.openRegions }, buffers)) {
      report({
        id: AT_SUBMIT[kind],
        at: [...submitted(call)].find((each) => each.buffer === buffer)?.at,
        message: `${buffer.label} ends a ${kind}, but none is open on ${queue.label}`,
        objects: [buffer, queue],
        related: end && [{ label: "ended", call: end }],
      });
    }
  },
});
