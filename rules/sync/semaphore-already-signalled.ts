import { defineSemaphoreRule, earlier, source } from "../shared/semaphores";

const ON_QUEUES = {
  vkQueueSubmit: "vkQueueSubmit-pSignalSemaphores-00067",
  vkQueueSubmit2: "vkQueueSubmit2-semaphore-03868",
  vkQueueBindSparse: "vkQueueBindSparse-pSignalSemaphores-01115",
};

export default defineSemaphoreRule(
  {
    name: "semaphore-already-signalled",
    summary: "a binary semaphore is signalled again before a wait has taken its last signal",
    explanation:
      "A binary semaphore holds one signal, and each needs a wait before the next. No fence covers the wait of a present: it lasts until that image is acquired again, a fence of the present is seen, or the queue is idle.",
    help: "wait on the semaphore between the two signals, or use another",
  },
  {
    "signalled twice": {
      ids: {
        ...ON_QUEUES,
        vkAcquireNextImageKHR: "vkAcquireNextImageKHR-semaphore-01286",
        vkAcquireNextImage2KHR: "VkAcquireNextImageInfoKHR-semaphore-01288",
      },
      describe: ({ semaphore, earlier: signal }, call) => ({
        message: `${semaphore.label} is signalled again, but nothing has waited on its last signal`,
        related: earlier("signalled", signal, call),
        notes: [`it was signalled by ${source(signal, call)}; only a queue's wait unsignals it`],
        help: signal.queue
          ? undefined
          : "submit a wait on the semaphore after each acquire that succeeds, even with VK_SUBOPTIMAL_KHR",
      }),
    },
    "held by a present": {
      ids: ON_QUEUES,
      describe: ({ semaphore, present }) => ({
        message: `${semaphore.label} is signalled again while a present may still be waiting on it`,
        related: [
          { label: "presented", call: present.call, detail: `image ${present.imageIndex}` },
        ],
        notes: [
          `image ${present.imageIndex} has not been acquired again since call ${present.call.number}, and the fence of a submit does not cover a present`,
        ],
        help: "keep one present semaphore for each swapchain image, not for each frame in flight, and pick it by the index that the acquire returns",
      }),
    },
  },
);
