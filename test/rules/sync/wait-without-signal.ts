import { after, forEach, type Suite } from "../../harness/suite";
import {
  BATCH_CALLS,
  BINDS,
  NO_SIGNAL,
  PRESENT_WITHOUT_SIGNAL,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SUBMITS,
} from "../../setups/signalling";
import { type Ids } from "../../setups/binary-semaphores";
import { presented } from "../../setups/frame-loops";
import { EXPORT_TO_WINDOWS, NOTHING_TO_EXPORT } from "../../setups/payloads";

const onOneQueue = ({ on, noSignal }: Ids) => ({
  "a wait that nothing signals": `
    ${on("q")} wait=s ${noSignal} ~ nothing has ever signalled it
    ${on("q")} signal=s
    ${on("q")} wait=s`,
  "a second wait on one signal": `
    ${on("q")} signal=s
    ${on("q")} wait=s
    ${on("q")} wait=s ${noSignal} ~ nothing has signalled it since call`,
});

const withinOneCall = ({ on, noSignal }: Ids) => ({
  "a batch's own signal comes after its wait": `
    ${on("q")} wait=s signal=s ${noSignal}`,
});

export const SCRIPTS: Suite = {
  anyDriver: after(SEMAPHORES, {
    ...forEach(SUBMITS, onOneQueue),
    ...forEach(SUBMITS, withinOneCall),
    "a binary signal behind a timeline wait, once that is promised": `
      submit q - wait=t:1 signal=s
      submit q - wait=s ${NO_SIGNAL} ~ nothing has promised
      signal t:1
      submit q - wait=s`,
  }),
  testDriver: {
    ...after(SEMAPHORES_AND_QUEUES, {
      ...forEach(BINDS, onOneQueue),
      ...forEach(BINDS, withinOneCall),
      ...forEach(BATCH_CALLS, ({ on, noSignal, twoQueues }) => ({
        "two queues wait on one signal": `
          submit q - signal=s,r
          submit q1 - wait=s
          ${on("q2")} wait=s ${twoQueues} ~ two queues
          ${on("q2")} wait=r
          idle q1
          ${on("q2")} wait=s ${noSignal}`,
        "a signal behind a timeline value that nobody has promised": `
          ${on("q1")} wait=t:1 signal=s
          ${on("q")} wait=s ${noSignal} ~ nothing has promised
          signal t:1
          ${on("q")} wait=s`,
        ...forEach(BATCH_CALLS, (first) => ({
          "an unpromised value blocks through a sparse bind": `
            ${first.on("q1")} wait=t:1 signal=u:1
            bind-sparse q2 wait=u:1 signal=s
            ${on("q")} wait=s ${noSignal} ~ nothing has promised
            signal t:1
            ${on("q")} wait=s`,
          "a sparse bind's unpromised value blocks through another call": `
            bind-sparse q1 wait=t:1 signal=u:1
            ${first.on("q2")} wait=u:1 signal=s
            ${on("q")} wait=s ${noSignal} ~ nothing has promised
            signal t:1
            ${on("q")} wait=s`,
          "a sparse bind's unpromised value blocks no other batch of its queue": `
            bind-sparse q1 wait=t:1 signal=u:1
            ${first.on("q1")} signal=s
            ${on("q")} wait=s
            signal t:1`,
        })),
        "a sparse bind's signal behind its own unpromised value": `
          bind-sparse q1 wait=t:1 signal=s
          ${on("q")} wait=s ${noSignal} ~ nothing has promised
          signal t:1
          ${on("q")} wait=s`,
        "a call that loses the device counts as submitted": `
          ${on("q")} signal=s returns=DEVICE_LOST
          ${on("q")} wait=s returns=DEVICE_LOST
          ${on("q")} wait=s ${noSignal}`,
      })),
      "a wait comes before the signal of a later batch": `
        submit q - wait=s + - signal=s ${NO_SIGNAL} ~ pSubmits[0].pWaitSemaphores[0]`,
      "an unpromised value blocks what is submitted after it, and nothing before": `
        submit q1 - signal=r
        submit q1 - wait=t:2
        submit q1 - signal=s
        submit q - wait=r
        submit q - wait=s ${NO_SIGNAL}
        present q w wait=s ${PRESENT_WITHOUT_SIGNAL}
        submit q2 - signal=t:1
        submit q - wait=s ${NO_SIGNAL}
        submit q2 - signal=t:2
        submit q - wait=s`,
      "an unpromised value blocks through another timeline": `
        submit q1 - wait=t:1 signal=u:1
        submit q2 - wait=u:1 signal=s
        submit q - wait=s ${NO_SIGNAL}
        signal t:1
        submit q - wait=s`,
      "an unpromised value blocks within one call": `
        submit q - wait=t:1 signal=s + - wait=s ${NO_SIGNAL}
        submit q1 - signal=t:1
        submit q - wait=t:1 signal=s + - wait=s`,
      "an unpromised value on another queue blocks nothing": `
        submit q1 - wait=t:1
        submit q - signal=s
        submit q2 - wait=s
        signal t:1`,
      "a shared timeline may be signalled out of sight": `
        export t
        submit q1 - wait=t:1 signal=s
        submit q - wait=s`,
      "a promise that fails is none": `
        submit q1 - wait=t:1
        submit q2 - signal=t:1 returns=OUT_OF_MEMORY
        semaphore fresh
        submit q1 - signal=fresh
        submit q - wait=fresh ${NO_SIGNAL}
        signal t:1
        submit q - wait=fresh`,
      "a new semaphore does not inherit the state of the handle": `
        submit q - signal=s
        idle q
        destroy s
        semaphore s
        submit q - wait=s ${NO_SIGNAL}
        submit q - signal=s`,
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      "a temporary import replaces an acquire's signal": `
        acquire w gives=0 signal=r fence=f
        wait f
        import r sync-fd temporary
        submit q - wait=r
        submit q - wait=r => vkQueueSubmit-pWaitSemaphores-03238
        submit q - signal=r`,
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
      "a present that is out of date takes its signal, and holds nothing": `
        ${presented("returns=OUT_OF_DATE")}
        submit q - wait=s ${NO_SIGNAL}
        submit q - signal=s`,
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
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      "a semaphore with a name may be signalled by whoever opens it": `
        semaphore plain chain=${EXPORT_TO_WINDOWS.semaphore}
        submit q - wait=plain ${NO_SIGNAL}
        semaphore open chain=${EXPORT_TO_WINDOWS.semaphore} named
        submit q - wait=open`,
      ...forEach({ import: "import", export: "export" }, (share) => ({
        "a semaphore shared through a Windows handle may be signalled elsewhere": `
          submit q - wait=s ${NO_SIGNAL}
          ${share} s win32
          submit q - wait=s
          submit q - wait=s`,
      })),
      "a temporary import of a Windows handle ends at the next wait": `
        import s temporary win32
        submit q - wait=s
        submit q - wait=s ${NO_SIGNAL}`,
      "a sync fd of a signal behind an unpromised value": `
        submit q - wait=t:1 signal=s
        export s sync-fd ${NOTHING_TO_EXPORT} ~ nothing has promised
        signal t:1
        export s sync-fd`,
      "and within one call": `
        import s temporary sync-fd
        submit q - wait=s + - wait=s ${NO_SIGNAL}
        submit q - wait=s + - signal=s + - wait=s`,
      "and at a sync fd's export": `
        import s temporary sync-fd
        export s sync-fd
        export s sync-fd ${NOTHING_TO_EXPORT}`,
      "but an acquire's signal does not": `
        acquire w signal=s
        import s temporary sync-fd
        submit q - wait=s
        submit q - wait=s ${NO_SIGNAL}
        submit q - signal=s`,
      "a signal of a temporary payload is not the semaphore's own": `
        import s temporary
        submit q - signal=s
        submit q - wait=s
        submit q - wait=s ${NO_SIGNAL}`,
      "a wait that fails leaves a temporary import": `
        import s temporary sync-fd
        submit q - wait=s returns=OUT_OF_MEMORY
        submit q - wait=s
        submit q - wait=s ${NO_SIGNAL}`,
      ...forEach({ exported: "export", imported: "import" }, (share) => ({
        "a binary semaphore that is shared for good is never accused": `
          ${share} s
          submit q - wait=s
          submit q1 - wait=s
          submit q - signal=s
          submit q - signal=s
          present q w wait=s
          submit q - signal=s
          acquire w signal=s
          import s temporary sync-fd
          export s sync-fd
          export s sync-fd
          destroy s`,
      })),
    }),
  },
};
