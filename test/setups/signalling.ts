// What the scenarios about semaphores share.

/** The three calls that take batches, and their ids for each mistake. */
export const BATCH_CALLS = {
  vkQueueSubmit: {
    on: (queue: string) => `submit ${queue} -`,
    signalled: "=> vkQueueSubmit-pSignalSemaphores-00067",
    twoQueues: "=> vkQueueSubmit-pWaitSemaphores-00068",
    noSignal: "=> vkQueueSubmit-pWaitSemaphores-03238",
    notRising: "=> VkSubmitInfo-pSignalSemaphores-03242",
    belowOwnWait: "=> VkSubmitInfo-pSignalSemaphores-03242",
    farWait: "=> VkSubmitInfo-pWaitSemaphores-03243",
    farSignal: "=> VkSubmitInfo-pSignalSemaphores-03244",
  },
  vkQueueSubmit2: {
    on: (queue: string) => `submit2 ${queue} -`,
    signalled: "=> vkQueueSubmit2-semaphore-03868",
    twoQueues: "=> vkQueueSubmit2-semaphore-03871",
    noSignal: "=> vkQueueSubmit2-semaphore-03873",
    notRising: "=> VkSubmitInfo2-semaphore-03882",
    belowOwnWait: "=> VkSubmitInfo2-semaphore-03881",
    farWait: "=> VkSubmitInfo2-semaphore-03884",
    farSignal: "=> VkSubmitInfo2-semaphore-03883",
  },
  vkQueueBindSparse: {
    on: (queue: string) => `bind-sparse ${queue}`,
    signalled: "=> vkQueueBindSparse-pSignalSemaphores-01115",
    twoQueues: "=> vkQueueBindSparse-pWaitSemaphores-01116",
    noSignal: "=> vkQueueBindSparse-pWaitSemaphores-03245",
    notRising: "=> VkBindSparseInfo-pSignalSemaphores-03249",
    belowOwnWait: "=> VkBindSparseInfo-pSignalSemaphores-03249",
    farWait: "=> VkBindSparseInfo-pWaitSemaphores-03250",
    farSignal: "=> VkBindSparseInfo-pSignalSemaphores-03251",
  },
};

const { vkQueueSubmit, vkQueueSubmit2, vkQueueBindSparse } = BATCH_CALLS;
export const BINDS = { vkQueueBindSparse };
export const SUBMITS = { vkQueueSubmit, vkQueueSubmit2 };
export const { signalled: SIGNALLED, noSignal: NO_SIGNAL, notRising: NOT_RISING } = vkQueueSubmit;
export const IN_USE = "=> vkDestroySemaphore-semaphore-05149";
export const PRESENT_WITHOUT_SIGNAL = "=> vkQueuePresentKHR-pWaitSemaphores-03268";

export const ACQUIRES = {
  vkAcquireNextImageKHR: {
    acquire: "acquire w",
    signalled: "=> vkAcquireNextImageKHR-semaphore-01286",
    inUse: "=> vkAcquireNextImageKHR-semaphore-01779",
    fenceSignalled: "=> vkAcquireNextImageKHR-fence-01287",
    fencePending: "=> vkAcquireNextImageKHR-fence-10066",
    neither: "=> vkAcquireNextImageKHR-semaphore-01780",
    timeline: "=> vkAcquireNextImageKHR-semaphore-03265",
  },
  vkAcquireNextImage2KHR: {
    acquire: "acquire w v2",
    signalled: "=> VkAcquireNextImageInfoKHR-semaphore-01288",
    inUse: "=> VkAcquireNextImageInfoKHR-semaphore-01781",
    fenceSignalled: "=> VkAcquireNextImageInfoKHR-fence-01289",
    fencePending: "=> VkAcquireNextImageInfoKHR-fence-10067",
    neither: "=> VkAcquireNextImageInfoKHR-semaphore-01782",
    timeline: "=> VkAcquireNextImageInfoKHR-semaphore-03266",
  },
};

/** Includes a legal round, so that the shim has learnt every call before a script relies on it. */
export const SEMAPHORES = `
  fence f,g
  semaphore s,r,learnt
  semaphore t,u,counted timeline=0
  signal counted:1
  submit q - signal=learnt,counted:2
  submit2 q - wait=learnt,counted:2
  submit q - fence=f
  wait-value counted:2
  poll counted
  wait f
  reset-fence f
  destroy learnt`;

/** The same for the test driver, with more queues and a swapchain. */
export const SEMAPHORES_AND_QUEUES = `${SEMAPHORES}
  queue q1 index=1
  queue q2 index=2
  swapchain w
  semaphore learnt
  acquire w gives=2 signal=learnt
  submit q1 - wait=learnt signal=learnt
  submit2 q1 -
  submit q2 -
  bind-sparse q wait=learnt signal=learnt
  present q w image=2 wait=learnt
  idle d
  acquire w gives=2 signal=learnt v2
  export learnt sync-fd
  import learnt temporary sync-fd
  present q w image=2 wait=learnt
  idle d`;
