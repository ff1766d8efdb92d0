import type { Call } from "../../src";
import { explainSubmission, missedWait } from "../shared/pending";
import { defineSemaphoreRule } from "../shared/semaphores";

const ids = {
  vkDestroySemaphore: "vkDestroySemaphore-semaphore-05149",
  vkImportSemaphoreFdKHR: "vkImportSemaphoreFdKHR-semaphore-01142",
  vkAcquireNextImageKHR: "vkAcquireNextImageKHR-semaphore-01779",
  vkAcquireNextImage2KHR: "VkAcquireNextImageInfoKHR-semaphore-01781",
};

function action({ event }: Call): string {
  if (event === "vkDestroySemaphore") return "destroyed";
  return event === "importPayload" ? "given another payload" : "given to an acquire";
}

export default defineSemaphoreRule(
  {
    name: "semaphore-in-use",
    summary:
      "a semaphore is destroyed, imported into or given to an acquire while work still uses it",
    explanation:
      "Work that waits on a semaphore or signals it uses it until the program has seen that work finish. In a frame loop, the wait on the frame's fence must therefore come before the acquire.",
    help: "wait for that work first",
  },
  {
    "in use": {
      ids,
      describe({ semaphore, use }, call) {
        const does = use.action === "wait" ? "waits on" : "signals";
        const message = `${semaphore.label} is ${action(call)} while pending work ${does} it`;
        if (!use.submission) return { message };
        const explanation = explainSubmission(call.device, use.submission);
        const { fence } = use.submission;
        const isFrameLoop =
          call.event === "vkAcquireNextImageKHR" &&
          fence?.submission === use.submission &&
          !missedWait(call.device, use.submission);
        return {
          ...explanation,
          message,
          help: isFrameLoop
            ? `wait on ${fence.label} before the acquire, not after it, and keep one acquire semaphore for each frame in flight`
            : explanation.help,
        };
      },
    },
    "held by a present": {
      ids,
      describe: ({ semaphore, present }, call) => ({
        message: `${semaphore.label} is ${action(call)} while a present may still be waiting on it`,
        related: [
          { label: "presented", call: present.call, detail: `image ${present.imageIndex}` },
        ],
        notes: ["the fence of a submit before a present does not cover it"],
        help: `wait until image ${present.imageIndex} is acquired again, or for a fence of that present, or call vkQueueWaitIdle`,
      }),
    },
  },
);
