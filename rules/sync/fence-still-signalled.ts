import { defineRule, type CacheKey, type Call, type Report } from "../../src";
import { fencesToSignal, signallingIds, type SignallingEvent } from "../shared/fences";

const isUsed = ({ fence }: CacheKey<SignallingEvent>): boolean =>
  fence !== undefined && fence.isUsed && !fence.isShared;

function check(call: Call<SignallingEvent>, report: Report): void {
  for (const { fence, at, id } of fencesToSignal(call, "signalled")) {
    const signalledBy = fence.submission?.call ?? fence.acquiredBy;
    const isSubmit = call.event === "vkQueueSubmit";
    report({
      id,
      at,
      message: `${fence.label} is ${isSubmit ? "submitted" : `given to ${call.site.command}`} while it is signalled`,
      objects: [fence, "queue" in call ? call.queue : undefined],
      related: [
        signalledBy
          ? { label: "signalled by", call: signalledBy }
          : { label: "fence created", call: fence.createdBy },
      ],
      notes: signalledBy ? [] : [`${fence.label} was created signalled, and has not been reset`],
      help: isSubmit && signalledBy ? undefined : "call vkResetFences first",
    });
  }
}

export default defineRule({
  name: "fence-still-signalled",
  ids: signallingIds("signalled"),
  summary: "a submit, sparse bind, acquire or present is given a fence that is already signalled",
  explanation:
    "Waiting on a fence does not reset it. The next wait would return at once, whatever the GPU is doing.",
  help: "call vkResetFences between the wait and the submit",
  when: {
    vkQueueSubmit: isUsed,
    vkQueueBindSparse: isUsed,
    vkAcquireNextImageKHR: isUsed,
    vkQueuePresentKHR: isUsed,
  },
  vkQueueSubmit: check,
  vkQueueBindSparse: check,
  vkAcquireNextImageKHR: check,
  vkQueuePresentKHR: check,
});
