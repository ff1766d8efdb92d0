import { defineSemaphoreRule } from "../shared/semaphores";

export default defineSemaphoreRule(
  {
    name: "timeline-without-value",
    summary:
      "a batch lists a timeline semaphore, but not one value for each semaphore in that list",
    explanation:
      "The values come from a VkTimelineSemaphoreSubmitInfo in the batch's pNext chain. Once a list has a timeline in it, its binary semaphores need a value too, which is ignored.",
    help: "chain a VkTimelineSemaphoreSubmitInfo with one value for each semaphore",
  },
  {
    "no values": {
      ids: {
        vkQueueSubmit: "VkSubmitInfo-pWaitSemaphores-03239",
        vkQueueBindSparse: "VkBindSparseInfo-pWaitSemaphores-03246",
      },
      describe: ({ semaphore }) => ({
        message: `${semaphore.label} is a timeline, but its batch has no VkTimelineSemaphoreSubmitInfo`,
        related: [{ label: "semaphore created", call: semaphore.createdBy }],
      }),
    },
    "uneven values": {
      ids: {
        "vkQueueSubmit wait": "VkSubmitInfo-pNext-03240",
        "vkQueueSubmit signal": "VkSubmitInfo-pNext-03241",
        "vkQueueBindSparse wait": "VkBindSparseInfo-pNext-03247",
        "vkQueueBindSparse signal": "VkBindSparseInfo-pNext-03248",
      },
      describe: ({ semaphore, action, valueCount, semaphoreCount }) => ({
        message: `${semaphore.label} is a timeline, but ${action}SemaphoreValueCount is ${valueCount} and ${action}SemaphoreCount is ${semaphoreCount}`,
        help: "give one value for each semaphore in the list, binary ones too",
      }),
    },
  },
);
