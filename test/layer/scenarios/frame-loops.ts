// The semaphores and fences of acquires and presents.
import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  ACQUIRES,
  BATCH_CALLS,
  IN_USE,
  NO_SIGNAL,
  PRESENT_WITHOUT_SIGNAL,
  SEMAPHORES_AND_QUEUES,
  SIGNALLED,
} from "./signalling";

const ACQUIRE_IN_USE = ACQUIRES.vkAcquireNextImageKHR.inUse;
const PER_IMAGE =
  "keep one present semaphore for each swapchain image, not for each frame in flight";

/** A frame whose fence has been seen, and whose present waits on `s`. */
const presented = (options = "", swapchain = "w") => `
  acquire ${swapchain} gives=0 signal=r
  submit q - wait=r signal=s fence=f
  present q ${swapchain} image=0 wait=s ${options}
  wait f
  reset-fence f`;

/** What the present is given, and what then ends its hold. */
const RELEASES: Record<string, readonly [options: string, release: string]> = {
  "its image is acquired again": ["", "acquire w gives=0 signal=r"],
  "its fence is waited on": ["fence=g", "wait g"],
  "its fence is polled": ["fence=g", "poll g"],
  "its id is waited on": ["id=1", "wait-present w id=1"],
  "its queue is idle": ["", "idle q"],
  "the device is idle": ["", "idle d"],
  "a swapchain is created": ["", "swapchain next"],
  "its swapchain is destroyed": ["", "destroy w"],
};

const NO_RELEASES: Record<string, readonly [options: string, lines: string]> = {
  "another image is acquired": ["", "acquire w gives=1 signal=r"],
  "an acquire times out": ["", "acquire w gives=0 signal=r returns=TIMEOUT"],
  "another queue is idle": ["", "idle q1"],
  "a later submit's fence is seen": ["", "submit q - fence=f\nwait f"],
  "a wait on its fence times out": ["fence=g", "wait g returns=TIMEOUT"],
  "it is suboptimal": ["returns=SUBOPTIMAL", ""],
};

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "a semaphore that is signalled": `
    submit q - signal=s
    idle q
    ${acquire} signal=s ${ids.signalled}
    submit q - wait=s
    idle q
    ${acquire} signal=s`,
  "the semaphore of a suboptimal acquire is signalled": `
    ${acquire} signal=s returns=SUBOPTIMAL
    ${acquire} gives=1 signal=s ${ids.signalled} ~ even with VK_SUBOPTIMAL_KHR`,
  "an acquire before the frame's fence wait": `
    name f as=frame
    ${acquire} signal=r
    submit q - wait=r signal=s fence=f
    present q w wait=s
    ${acquire} gives=1 signal=r ${ids.inUse} ~ "frame" before the acquire, not after it
      ~ keep one acquire semaphore for each frame in flight
    wait f
    ${acquire} gives=1 signal=r`,
  "a semaphore that pending work signals": `
    submit q - signal=s
    ${acquire} signal=s ${ids.inUse} ~ pending work signals it`,
  "a semaphore that a present waits on": `
    ${presented()}
    ${acquire} gives=1 signal=s ${ids.inUse} ~ a present may still be waiting
    idle q
    ${acquire} gives=1 signal=s`,
  "a fence that is pending, and then signalled": `
    submit q - fence=f
    ${acquire} fence=f ${ids.fencePending}
    wait f
    ${acquire} fence=f ${ids.fenceSignalled}
    reset-fence f
    ${acquire} fence=f
    ${acquire} gives=1 fence=f ${ids.fencePending}
    wait f`,
  "neither a semaphore nor a fence": `
    ${acquire} ${ids.neither}
    ${acquire} signal=s
    ${acquire} gives=1 fence=f
    ${acquire} gives=2 ${ids.neither}
    wait f`,
  "a timeline": `
    ${acquire} signal=t ${ids.timeline} ~ is a timeline
    ${acquire} signal=s`,
  "an acquire that fails or is refused signals nothing": `
    ${["OUT_OF_DATE", "TIMEOUT", "NOT_READY"].map((result) => `${acquire} signal=s fence=f returns=${result}`).join("\n")}
    fence done signaled
    ${acquire} signal=s fence=done ${ids.fenceSignalled}
    submit q - wait=s ${NO_SIGNAL}
    ${acquire} signal=s fence=f
    submit q - wait=s
    wait f`,
}));

export const FRAME_LOOPS: Suite = {
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    ...ACQUIRING,
    "a present to a retired swapchain holds nothing": `
      acquire w gives=0 signal=r
      swapchain newer old=w
      submit q - wait=r signal=s
      present q w image=0 wait=s
      submit q - signal=s`,
    "an event shows that a batch is past its wait on the acquire's semaphore": `
      pool early
      allocate early setter
      event passed
      begin setter
      cmd-set-event setter passed stages=4096
      end setter
      acquire w gives=0 signal=r
      submit q setter wait=r
      acquire w gives=1 signal=r ${ACQUIRE_IN_USE}
      poll passed returns=3
      acquire w gives=1 signal=r`,
    "such a poll counts after any number of other calls": `
      pool early
      allocate early setter
      event passed
      begin setter
      cmd-set-event setter passed stages=4096
      end setter
      acquire w gives=0 signal=r
      submit q setter wait=r
      poll passed returns=3
      ${repeat(100, () => "submit q1 -")}
      acquire w gives=1 signal=r`,
    "a temporary import replaces an acquire's signal": `
      acquire w gives=0 signal=r fence=f
      wait f
      import r sync-fd temporary
      submit q - wait=r
      submit q - wait=r => vkQueueSubmit-pWaitSemaphores-03238
      submit q - signal=r`,
    "a timeline puts a wait between two signals": `
      semaphore gate timeline=0
      submit q - signal=s
      submit q - wait=gate:1 signal=s
      submit q1 - wait=s signal=gate:1
      submit q1 - wait=s`,
    "a blocked present is not reported again at its image's next acquire": `
      semaphore gate timeline=0
      acquire w gives=0 signal=r
      submit q - wait=r,gate:1 signal=s
      present q w image=0 wait=s allow => vkQueuePresentKHR-pWaitSemaphores-03268
      semaphore next
      acquire w gives=0 signal=next
      submit q1 - wait=next`,
    "a failed submit takes back no other thread's promise": `
      semaphore gate timeline=0
      worker: submit q - signal=gate:5 returns=OUT_OF_MEMORY hold
      submit q1 - signal=gate:3
      release
      submit q - wait=gate:3 signal=s
      submit q1 - wait=s`,
    ...forEach(BATCH_CALLS, ({ on, signalled }) => ({
      "a present semaphore for each frame in flight": `
        ${presented()}
        acquire w gives=1 signal=r
        ${on("q")} wait=r signal=s ${signalled} ~ ${PER_IMAGE} ~ image 0 has not been acquired again
        semaphore second
        ${on("q")} wait=r signal=second`,
    })),
    ...forEach(RELEASES, ([options, release]) => ({
      "a present's semaphore may be signalled": `
        ${presented(options)}
        submit q - signal=s ${SIGNALLED}
        submit q - signal=t:1
        ${release}
        submit q - signal=s`,
      "a present's semaphore may be destroyed": `
        ${presented(options)}
        destroy s ${IN_USE} ~ a present may still be waiting
        ${release}
        destroy s`,
    })),
    ...forEach(NO_RELEASES, ([options, lines]) => ({
      "a present still holds its semaphore": `
        ${presented(options)}
        ${lines}
        submit q - signal=s ${SIGNALLED}`,
    })),
    "the same image of another swapchain releases nothing": `
      swapchain other
      ${presented()}
      acquire other gives=0 signal=r
      submit q - signal=s ${SIGNALLED}`,
    "the fence of an earlier present releases nothing": `
      acquire w gives=1 fence=f
      wait f
      reset-fence f
      present q w image=1 fence=g
      ${presented()}
      wait g
      submit q - signal=s ${SIGNALLED}`,
    "a present that is out of date takes its signal, and holds nothing": `
      ${presented("returns=OUT_OF_DATE")}
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s`,
    "a present that runs out of memory leaves the signal": `
      ${presented("returns=OUT_OF_MEMORY")}
      submit q - signal=s ${SIGNALLED} ~ nothing has waited
      present q w image=0 wait=s`,
    "a later submit's fence is enough to destroy a present's semaphore": `
      ${presented()}
      submit q - fence=f
      wait f
      destroy s`,
    "and to import into it": `
      ${presented()}
      submit q - fence=f
      import s sync-fd temporary => vkImportSemaphoreFdKHR-semaphore-01142
      wait f
      import s sync-fd temporary`,
    "but not that of an earlier submit, or of one on another queue": `
      ${presented()}
      submit q1 - fence=f
      wait f
      destroy s ${IN_USE} ~ the fence of a submit before a present does not cover it`,
    "and to give it to an acquire": `
      ${presented()}
      submit q - fence=f
      acquire w gives=1 signal=s ${ACQUIRE_IN_USE}
      wait f
      acquire w gives=1 signal=s`,
    ...forEach({ "on demand": "shared-demand", continuous: "shared-continuous" }, (mode) => ({
      "a shared present mode holds nothing": `
        swapchain front mode=${mode}
        ${presented("", "front")}
        ${repeat(3, () => "submit q - signal=s\npresent q front wait=s")}`,
    })),
    "a mailbox holds like any other": `
      swapchain box mode=mailbox
      ${presented("", "box")}
      submit q - signal=s ${SIGNALLED}`,
    "teardown after vkDeviceWaitIdle": `
      ${presented()}
      acquire w gives=1 signal=r
      idle d
      destroy s
      destroy r
      destroy w`,
    "a present needs a signal": `
      present q w wait=s ${PRESENT_WITHOUT_SIGNAL}
      submit q - signal=s
      present q w wait=s,s ${PRESENT_WITHOUT_SIGNAL} ~ pWaitSemaphores[1]
      present q w wait=s
      present q w image=1 wait=s ${PRESENT_WITHOUT_SIGNAL}`,
    "a present may wait on the acquire itself": `
      acquire w signal=s
      present q w wait=s`,
    "a present and another queue wait on one signal": `
      submit q - signal=s,r
      submit q1 - wait=s
      present q w wait=s => vkQueuePresentKHR-pWaitSemaphores-01294
      present q w wait=r
      submit q1 - wait=r ${BATCH_CALLS.vkQueueSubmit.twoQueues}`,
    "a present takes no timeline": `
      submit q - signal=s,t:1
      present q w wait=s,t => vkQueuePresentKHR-pWaitSemaphores-03267 ~ pWaitSemaphores[1]
      present q w wait=s`,
    "a present's fence": `
      present q w fence=f
      present q w image=1 fence=f => VkSwapchainPresentFenceInfoKHR-pFences-07759
      wait f
      present q w image=1 fence=f => VkSwapchainPresentFenceInfoKHR-pFences-07758
      reset-fence f
      present q w image=1 fence=f`,
    "a sparse bind's fence": `
      bind-sparse q fence=f
      bind-sparse q fence=f => vkQueueBindSparse-fence-01114
      wait f
      bind-sparse q fence=f => vkQueueBindSparse-fence-01113
      reset-fence f
      bind-sparse q fence=f`,
  }),
};
