// The note names the real cause, and the help the cure for that cause.
import { after, type Suite } from "../../harness/suite";
import { FENCE_PENDING, QUEUES, STILL_PENDING } from "../../setups/pending";

const CHECK_RESULT = "help: check the result of";
const NOT_EXECUTABLE = "vkQueueSubmit-pCommandBuffers-00070";
const SECONDARY_TOO = `${NOT_EXECUTABLE} vkQueueSubmit-pCommandBuffers-00072`;

export const REMEDIES: Suite = {
  testDriver: after(QUEUES, {
    "a wait on the right fence timed out": `
      submit q a fence=f
      wait f returns=TIMEOUT
      reset a ${STILL_PENDING} ~ ${CHECK_RESULT} vkWaitForFences at ~ VK_TIMEOUT
      reset-fence f ${FENCE_PENDING} ~ ${CHECK_RESULT} vkWaitForFences`,
    "a poll of a later fence missed, and other waits followed": `
      submit q a
      submit q b fence=f
      poll f returns=NOT_READY
      idle q1
      idle q2
      reset a ${STILL_PENDING} ~ ${CHECK_RESULT} vkGetFenceStatus ~ VK_NOT_READY`,
    "a wait on a timeline timed out": `
      submit q a signal=t:1
      wait-value t:1 returns=TIMEOUT
      reset a ${STILL_PENDING} ~ ${CHECK_RESULT} vkWaitSemaphores`,
    "a wait on an acquire's fence timed out": `
      swapchain w
      acquire w gives=0 fence=f
      wait f returns=TIMEOUT
      reset-fence f ${FENCE_PENDING} ~ ${CHECK_RESULT} vkWaitForFences`,
    "a wait that timed out would not have helped": `
      submit q b fence=g
      submit q a fence=f
      wait g returns=TIMEOUT
      reset a ${STILL_PENDING} ~ help: wait on fence`,
    "the fence was awaited before it was reused": `
      submit q b fence=f
      submit q a
      wait f
      reset-fence f
      submit q c fence=f
      reset a ${STILL_PENDING}
        ~ which at that time belonged to an earlier submission
        ~ once more, after the submission at`,
    "the fence was created signalled": `
      fence early signaled
      submit q a
      wait early
      reset a ${STILL_PENDING} ~ was created signalled ~ help: reset fence
      wait early,early
      reset a ${STILL_PENDING} ~ one of those is fence`,
    "the fence was an acquire's, and has been reset since": `
      swapchain w
      submit q a
      acquire w gives=0 fence=f
      wait f
      reset-fence f
      reset a ${STILL_PENDING} ~ belongs to vkAcquireNextImageKHR, and shows only that the image is ready`,
    "a one-time secondary is submitted again": `
      allocate p once level=secondary
      record once flags=one-time
      record a executes=once
      submit q a
      submit q a => vkQueueSubmit-pCommandBuffers-00071 ~ cannot run again even after a wait
      idle q
      submit q a => ${SECONDARY_TOO}
        ~ that it executes was recorded with ONE_TIME_SUBMIT
        ~ record both buffers again`,
    "a reset of the pool wiped a neighbour": `
      reset-pool p
      record a
      submit q b => ${NOT_EXECUTABLE} ~ reset with its pool ~ wipes all that is in it`,
    "a reset of another pool wiped a secondary": `
      pool other
      allocate other part level=secondary
      record part
      record a executes=part
      reset-pool other
      submit q a => ${SECONDARY_TOO} ~ was reset with its pool ~ in another pool`,
  }),
};
