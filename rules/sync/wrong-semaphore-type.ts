import { defineSemaphoreRule } from "../shared/semaphores";

export default defineSemaphoreRule(
  {
    name: "wrong-semaphore-type",
    summary: "the host is given a binary semaphore, or a swapchain a timeline",
    explanation:
      "Only a timeline can be signalled, read or waited on by the host. Acquires and presents take only binary semaphores.",
    help: "create the semaphore with the other VkSemaphoreType",
  },
  {
    "wrong type": {
      ids: {
        vkGetSemaphoreCounterValue: "vkGetSemaphoreCounterValue-semaphore-03255",
        vkWaitSemaphores: "VkSemaphoreWaitInfo-pSemaphores-03256",
        vkSignalSemaphore: "VkSemaphoreSignalInfo-semaphore-03257",
        vkAcquireNextImageKHR: "vkAcquireNextImageKHR-semaphore-03265",
        vkAcquireNextImage2KHR: "VkAcquireNextImageInfoKHR-semaphore-03266",
        vkQueuePresentKHR: "vkQueuePresentKHR-pWaitSemaphores-03267",
      },
      describe: ({ semaphore }, { site }) => ({
        message: semaphore.isTimeline
          ? `${site.command} takes a binary semaphore, but ${semaphore.label} is a timeline`
          : `${site.command} takes a timeline, but ${semaphore.label} is binary`,
        related: [{ label: "semaphore created", call: semaphore.createdBy }],
        help: semaphore.isTimeline
          ? "use a binary semaphore here; one batch can wait on or signal both kinds"
          : "chain a VkSemaphoreTypeCreateInfo with VK_SEMAPHORE_TYPE_TIMELINE when you create it, or use a fence",
      }),
    },
  },
);
