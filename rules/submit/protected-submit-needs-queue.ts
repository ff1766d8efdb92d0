import { QueueCreateFlag, defineRule } from "../../src";
import { idFor } from "../shared/submit";
import { hasFlag } from "../shared/preconditions";

const IDS = ["VUID-vkQueueSubmit-queue-06448", "VUID-vkQueueSubmit2-queue-06447"] as const;

export default defineRule({
  name: "protected-submit-needs-queue",
  ids: IDS,
  summary: "a protected batch is submitted to a queue that is not protected",
  explanation:
    "A queue takes protected work only if it was requested as protected, whatever its family supports.",
  help: "request the queue with VK_DEVICE_QUEUE_CREATE_PROTECTED_BIT, and get it with vkGetDeviceQueue2",
  when: {
    vkQueueSubmit: ({ queue, isInProtectedBatch }) =>
      isInProtectedBatch && !hasFlag(queue?.flags, QueueCreateFlag.Protected),
  },
  vkQueueSubmit(call, report) {
    const { queue } = call;
    if (!queue || queue.flags & QueueCreateFlag.Protected) return;
    call.batches.forEach((batch, index) => {
      if (!batch.isProtected) return;
      report({
        id: idFor(call, IDS),
        at: `pSubmits[${index}]`,
        message: `pSubmits[${index}] is a protected batch, but ${queue.label} is not protected`,
        objects: [queue],
        related: [{ label: "device created", call: call.device.createdBy }],
      });
    });
  },
});
