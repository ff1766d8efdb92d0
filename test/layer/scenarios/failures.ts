// Calls that fail. One that runs out of memory never happened; one that loses the device did.
import { after, forEach, type Suite } from "../../harness/suite";
import { FENCE_PENDING, FENCE_SIGNALLED, QUEUES, STILL_PENDING } from "../../setups/pending";

const SETUP = `${QUEUES}
  swapchain w`;

const FAILS = "returns=OUT_OF_MEMORY";
const LOST = "returns=DEVICE_LOST";

/** Each goes to q1 and carries no buffer. */
const SIGNALLERS = {
  vkQueueSubmit: "submit q1 -",
  vkQueueSubmit2: "submit2 q1 -",
  vkQueueBindSparse: "bind-sparse q1",
};
const WAITERS = { ...SIGNALLERS, vkQueuePresentKHR: "present q1 w" };
const SUBMITS = {
  vkQueueSubmit: "submit",
  vkQueueSubmit2: "submit2",
  vkQueueSubmit2KHR: "khr submit2",
};

/** By verb: the ids for a fence that is signalled, and for one that is pending. */
const FENCE_IDS: Record<string, { signalled: string; pending: string }> = {
  submit: { signalled: "vkQueueSubmit-fence-00063", pending: "vkQueueSubmit-fence-00064" },
  submit2: { signalled: "vkQueueSubmit2-fence-04894", pending: "vkQueueSubmit2-fence-04895" },
  "bind-sparse": {
    signalled: "vkQueueBindSparse-fence-01113",
    pending: "vkQueueBindSparse-fence-01114",
  },
  present: {
    signalled: "VkSwapchainPresentFenceInfoKHR-pFences-07758",
    pending: "VkSwapchainPresentFenceInfoKHR-pFences-07759",
  },
};
const despite = (call: string, status: "signalled" | "pending") =>
  `allow => ${FENCE_IDS[call.split(" ")[0] ?? ""]?.[status]}`;

export const FAILURES: Suite = {
  testDriver: after(SETUP, {
    ...forEach(WAITERS, (call) => ({
      "an unused fence stays unused": `
        ${call} fence=f ${FAILS}
        reset-fence f
        ${call} fence=f returns=OUT_OF_DEVICE_MEMORY
        submit q a fence=f
        reset-fence f ${FENCE_PENDING}
        reset a ${STILL_PENDING}`,
      "a pending fence stays pending, and still proves its submission": `
        submit q a fence=f
        ${call} fence=f ${FAILS} ${despite(call, "pending")}
        reset-fence f ${FENCE_PENDING}
        reset a ${STILL_PENDING}
        wait f
        reset a
        reset-fence f`,
      "a signalled fence stays signalled": `
        submit q a fence=f
        wait f
        ${call} fence=f ${FAILS} ${despite(call, "signalled")}
        submit q b fence=f ${FENCE_SIGNALLED}`,
      "a binary signal is left for the next wait": `
        submit q a signal=s
        ${call} wait=s ${FAILS}
        idle q1
        reset a ${STILL_PENDING}
        ${call} wait=s fence=f
        wait f
        reset a`,
      "a shared fence excuses nothing": `
        export f
        submit q1 a signal=s
        ${call} wait=s fence=f ${FAILS}
        reset a ${STILL_PENDING}
        ${call} wait=s fence=f
        reset a`,
      "a temporary import lasts until a wait that succeeds": `
        import s temporary
        ${call} wait=s ${FAILS}
        submit q a signal=s
        reset a
        ${call} wait=s
        submit q b signal=s
        reset b ${STILL_PENDING}`,
    })),
    ...forEach(SIGNALLERS, (call) => ({
      "its value is no other way for a wait to end": `
        submit q a signal=t:1
        ${call} signal=t:2 ${FAILS}
        reset a ${STILL_PENDING}
        wait-value t:1
        reset a`,
      "its timeline is still followed": `
        submit q1 b signal=u:1
        ${call} signal=t:1 ${FAILS}
        submit q a signal=t:1
        reset a ${STILL_PENDING}
        wait-value t:1
        reset a
        reset b ${STILL_PENDING}`,
      "its binary semaphore is still followed": `
        submit q1 b signal=u:1
        ${call} signal=s ${FAILS}
        submit q a signal=s
        submit q2 - wait=s fence=f
        reset a ${STILL_PENDING}
        wait f
        reset a
        reset b ${STILL_PENDING}`,
      "a semaphore that it would have consumed and signalled keeps its signal": `
        submit q a signal=s
        submit q1 b signal=u:1
        ${call} wait=s signal=s ${FAILS}
        submit q2 - wait=s fence=f
        wait f
        reset a
        reset b ${STILL_PENDING}`,
      "a shared semaphore excuses nothing": `
        export t
        submit q1 a signal=s
        ${call} wait=s signal=t:1 ${FAILS}
        reset a ${STILL_PENDING}
        ${call} wait=s signal=t:1
        reset a`,
      "its wait blocks no later work": `
        ${call} wait=t:1 ${FAILS}
        submit q1 b fence=g
        submit q a fence=f
        wait f,g any
        reset a ${STILL_PENDING}`,
    })),
    ...forEach(SUBMITS, (submit) => ({
      "a buffer stays pending by its earlier submission alone": `
        record a flags=simultaneous
        ${submit} q a fence=f
        ${submit} q a ${FAILS}
        ${submit} q1 a ${FAILS}
        reset a ${STILL_PENDING}
        reset-pool p => vkResetCommandPool-commandPool-00040
        wait f
        reset a
        reset-pool p`,
      "every batch is taken back": `
        record a,b flags=one-time
        ${submit} q a signal=s + b wait=s signal=t:1 ${FAILS}
        ${submit} q a,b
        reset b ${STILL_PENDING}`,
      "its event commands never run": `
        event e
        begin b
        cmd-set-event b e
        end b
        begin c
        cmd-set-event c e
        end c
        ${submit} q a,b
        ${submit} q1 c ${FAILS}
        reset a ${STILL_PENDING}
        poll e
        reset a`,
    })),
    "a failed present is not what an image comes back from": `
      submit q a signal=s
      present q w image=0 wait=s id=1 ${FAILS}
      present q w image=0 id=1
      wait-present w id=1
      acquire w gives=0 fence=f
      wait f
      reset a ${STILL_PENDING}`,
    "a failed present leaves the one before it": `
      submit q a signal=s
      present q w image=0 wait=s id=1
      present q w image=1 id=2 ${FAILS}
      reset a ${STILL_PENDING}
      wait-present w id=1
      reset a`,
    "a present to an out-of-date swapchain is enqueued all the same": `
      submit q a signal=s
      present q w wait=s fence=f returns=OUT_OF_DATE
      reset a ${STILL_PENDING}
      wait f
      reset a`,
    ...forEach({ vkSignalSemaphore: "signal", vkSignalSemaphoreKHR: "khr signal" }, (signal) => ({
      "its timeline is still followed, from the value before": `
        ${signal} t:1
        ${signal} t:2 ${FAILS}
        submit q a signal=t:2
        wait-value t:1
        reset a ${STILL_PENDING}
        wait-value t:2
        reset a`,
      "it excuses no earlier signaller": `
        submit q a signal=t:5
        ${signal} t:1 ${FAILS}
        reset a ${STILL_PENDING}`,
      "it unblocks nothing": `
        submit q a wait=t:1 fence=f
        submit q1 b fence=g
        ${signal} t:1 ${FAILS}
        wait f,g any
        reset b
        reset a ${STILL_PENDING}`,
    })),
    ...forEach(
      {
        "a failed submit": `submit q - ${FAILS}`,
        "a failed bind": `bind-sparse q ${FAILS}`,
        "a command": "barrier c",
      },
      (between) => ({
        "a wait from before the reset proves no later submission": `
          begin c
          submit q a fence=f
          ${between}
          worker: wait f hold
          ${between}
          wait f
          reset-fence f
          ${between}
          submit q b fence=f
          release
          reset a
          reset b ${STILL_PENDING}`,
      }),
    ),
    "a failure beside another thread's submit to the same queue leaves its fence and buffer unused": `
      record a flags=one-time
      worker: submit q a fence=f hold ${FAILS}
      submit q b allow => UNASSIGNED-Threading-MultipleThreads-Write
      release
      submit q a fence=f
      reset a ${STILL_PENDING}`,
    "a failure with a shared fence excuses nothing, whatever is recorded meanwhile": `
      pool other
      allocate other elsewhere
      begin elsewhere
      export f
      submit q a
      worker: submit q - fence=f hold ${FAILS}
      barrier elsewhere
      release
      reset a ${STILL_PENDING}`,
    "a failure takes back nothing that another thread submitted meanwhile": `
      worker: submit q a signal=t:2 fence=f hold ${FAILS}
      submit q1 b signal=t:1 fence=g
      release
      reset a
      reset b ${STILL_PENDING}
      wait-value t:1
      reset b`,
  }),
};

export const LOST_DEVICE: Suite = {
  testDriver: after(SETUP, {
    "a leak is still a leak": `
      submit q a ${LOST}
      destroy d => vkDestroyDevice-device-05137`,
    ...forEach(SUBMITS, (submit) => ({
      "its buffers, and earlier ones, are pending until a wait": `
        ${submit} q a
        ${submit} q b ${LOST}
        reset a ${STILL_PENDING}
        reset b ${STILL_PENDING}
        reset-pool p => vkResetCommandPool-commandPool-00040
        idle q ${LOST}
        reset-pool p`,
      "a one-time buffer is spent": `
        record a flags=one-time
        ${submit} q a ${LOST}
        idle d ${LOST}
        submit q a => vkQueueSubmit-pCommandBuffers-00070`,
    })),
    ...forEach(WAITERS, (call) => ({
      "its fence proves what it waited on": `
        submit q a signal=s
        ${call} wait=s fence=f ${LOST}
        reset a ${STILL_PENDING}
        wait f ${LOST}
        reset a`,
    })),
    ...forEach(SIGNALLERS, (call) => ({
      "its fence is pending": `
        ${call} fence=f ${LOST}
        reset-fence f ${FENCE_PENDING}
        wait f ${LOST}
        reset-fence f`,
      "its fence and semaphores may be destroyed at once": `
        submit q a signal=s
        destroy s => vkDestroySemaphore-semaphore-05149
        ${call} wait=s signal=t:1 fence=f ${LOST}
        destroy f
        destroy s
        destroy t`,
      "its value proves what it waited on": `
        submit q a signal=s
        ${call} wait=s signal=t:1 ${LOST}
        reset a ${STILL_PENDING}
        wait-value t:1 ${LOST}
        reset a`,
    })),
  }),
};
