// The fence of an acquire is pending until something shows that it was signalled.
import { after, forEach, type Suite } from "../../harness/suite";
import { FENCE_PENDING, FENCE_SIGNALLED, QUEUES } from "./pending";

const SETUP = `${QUEUES}
  swapchain w
  acquire w gives=2 fence=f
  wait f
  reset-fence f`;

const IS_PENDING = `
  reset-fence f ${FENCE_PENDING}
  destroy f => vkDestroyFence-fence-01120
  submit q - fence=f => vkQueueSubmit-fence-00064
  submit2 q - fence=f => vkQueueSubmit2-fence-04895`;

const IS_SIGNALLED = `
  submit q - fence=f ${FENCE_SIGNALLED}
  submit2 q - fence=f => vkQueueSubmit2-fence-04894
  reset-fence f
  submit q - fence=f`;

const PROOFS = {
  "a wait": "wait f",
  "a poll": "poll f",
  "a wait on a lost device": "wait f returns=DEVICE_LOST",
  "an idle device": "idle d",
  "the swapchain's destruction": "destroy w",
  "the fence of work that waited on its semaphore": "submit q1 a wait=s fence=g\nwait g",
  "an idle queue that waited on its semaphore": "submit2 q1 a wait=s\nidle q1",
  "a value that follows from its semaphore": `
    submit q1 a wait=s signal=r
    submit q2 b wait=r signal=t:1
    wait-value t:1`,
};

const NO_PROOFS = {
  "a miss": "poll f returns=NOT_READY\nwait f returns=TIMEOUT",
  "an idle queue": "submit q a\nidle q",
  "unproven work that waits on its semaphore": "submit q1 a wait=s fence=g",
  "another acquire's fence": "acquire w gives=1 fence=g\nwait g",
  "another acquire's semaphore": "acquire w gives=1 signal=r\nsubmit q1 a wait=r\nidle q1",
  "another swapchain's destruction": "swapchain other\ndestroy other",
  "another device's idleness": "device two\nidle two",
};

export const ACQUIRE_FENCES: Suite = {
  testDriver: after(`device d\nqueue q\n${SETUP}`, {
    ...forEach(
      {
        vkAcquireNextImageKHR: "",
        vkAcquireNextImage2KHR: "v2",
        "a suboptimal acquire": "returns=SUBOPTIMAL",
      },
      (form) => ({
        "the fence is pending": `
          acquire w fence=f ${form}
          ${IS_PENDING}
          wait f
          destroy f`,
      }),
    ),
    ...forEach(PROOFS, (proof) => ({
      "the fence is then signalled": `
        acquire w signal=s fence=f
        ${proof}
        ${IS_SIGNALLED}`,
    })),
    ...forEach(NO_PROOFS, (other) => ({
      "the fence is still pending": `
        acquire w signal=s fence=f
        ${other}
        ${IS_PENDING}`,
    })),
    "an earlier wait on the same semaphore proves nothing of a later acquire": `
      acquire w gives=1 signal=s
      submit q1 a wait=s
      acquire w gives=0 signal=s fence=f allow => vkAcquireNextImageKHR-semaphore-01779
      idle q1
      ${IS_PENDING}`,
    "an acquire that gives no image leaves its fence unused": `
      acquire w fence=f returns=TIMEOUT
      reset-fence f
      acquire w fence=f returns=NOT_READY v2
      reset-fence f
      acquire w fence=f returns=OUT_OF_DATE
      submit q a fence=f`,
    "a shared fence is never accused": `
      export f
      acquire w fence=f
      reset-fence f`,
  }),
};
