import { defineSemaphoreRule, earlier, source } from "../shared/semaphores";

const ON_QUEUES = {
  vkQueueSubmit: "VkSubmitInfo-pSignalSemaphores-03242",
  vkQueueSubmit2: "VkSubmitInfo2-semaphore-03882",
  vkQueueBindSparse: "VkBindSparseInfo-pSignalSemaphores-03249",
};

export default defineSemaphoreRule(
  {
    name: "timeline-must-rise",
    summary:
      "a timeline semaphore is signalled with a value that it has already, or will have by then",
    explanation:
      "Each signal must raise the counter when it runs. A signal from the host runs at once, so it must also lie below every signal that is pending. Signals on queues that nothing orders are compared only for equality.",
    help: "take each value from one counter that only rises, in the order of submission",
  },
  {
    "not rising": {
      ids: { ...ON_QUEUES, vkSignalSemaphore: "VkSemaphoreSignalInfo-value-03258" },
      describe({ semaphore, value, passed, earlier: cause }, call) {
        const signalled = `${semaphore.label} is signalled to ${value.toString()}`;
        if (!cause)
          return {
            message: `${signalled}, but it was created at ${passed.toString()}`,
            related: [{ label: "semaphore created", call: semaphore.createdBy }],
          };
        const does = cause.action === "wait" ? "waits for" : "signals";
        return {
          message: `${signalled}, but ${source(cause, call)} already ${does} ${passed.toString()}`,
          related: earlier(`earlier ${cause.action}`, cause, call),
        };
      },
    },
    "below its own wait": {
      ids: { ...ON_QUEUES, vkQueueSubmit2: "VkSubmitInfo2-semaphore-03881" },
      describe: ({ semaphore, value, awaited }) => ({
        message: `${semaphore.label} is signalled to ${value.toString()} by a batch that waits for ${awaited.toString()}`,
        help: "signal a higher value than the batch waits for",
      }),
    },
    "overtakes a signal": {
      ids: { vkSignalSemaphore: "VkSemaphoreSignalInfo-value-03259" },
      describe: ({ semaphore, value, pending }, call) => ({
        message: `${semaphore.label} is signalled to ${value.toString()} from the host while a signal to ${String(pending.value)} is pending`,
        objects: [pending.queue],
        related: earlier("pending signal", pending, call),
        help: `wait for ${String(pending.value)} first, and signal a higher value`,
      }),
    },
  },
);
