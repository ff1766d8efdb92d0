import { defineSemaphoreRule } from "../shared/semaphores";

export default defineSemaphoreRule(
  {
    name: "timeline-leaps-too-far",
    summary: "a timeline value is further from the semaphore's other values than the device allows",
    explanation:
      "Some drivers count in 32 bits, so the current value and all outstanding ones must lie within maxTimelineSemaphoreValueDifference of each other.",
    help: "count in small steps, and do not use UINT64_MAX to mean for ever",
  },
  {
    "too far": {
      ids: {
        "vkQueueSubmit wait": "VkSubmitInfo-pWaitSemaphores-03243",
        "vkQueueSubmit signal": "VkSubmitInfo-pSignalSemaphores-03244",
        "vkQueueSubmit2 signal": "VkSubmitInfo2-semaphore-03883",
        "vkQueueSubmit2 wait": "VkSubmitInfo2-semaphore-03884",
        "vkQueueBindSparse wait": "VkBindSparseInfo-pWaitSemaphores-03250",
        "vkQueueBindSparse signal": "VkBindSparseInfo-pSignalSemaphores-03251",
        vkSignalSemaphore: "VkSemaphoreSignalInfo-value-03260",
      },
      describe: ({ semaphore, action, value, other }, { device }) => ({
        message: `the ${action} of ${semaphore.label} at ${value.toString()} is too far from its value ${other.toString()}`,
        notes: [
          `maxTimelineSemaphoreValueDifference is ${device.maxTimelineDifference.toString()}`,
        ],
      }),
    },
  },
);
