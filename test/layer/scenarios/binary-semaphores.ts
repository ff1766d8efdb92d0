// Binary semaphores on queues, which are judged in submission order.
import { after, forEach, type Suite } from "../../harness/suite";
import {
  BATCH_CALLS,
  BINDS,
  IN_USE,
  NO_SIGNAL,
  PRESENT_WITHOUT_SIGNAL,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SIGNALLED,
  SUBMITS,
} from "./signalling";

type Ids = (typeof BATCH_CALLS)["vkQueueSubmit"];

const onOneQueue = ({ on, signalled, noSignal }: Ids) => ({
  "a wait that nothing signals": `
    ${on("q")} wait=s ${noSignal} ~ nothing has ever signalled it
    ${on("q")} signal=s
    ${on("q")} wait=s`,
  "a second signal, though the first has finished": `
    ${on("q")} signal=s
    idle q
    ${on("q")} signal=s ${signalled} ~ nothing has waited on its last signal
    ${on("q")} wait=s
    ${on("q")} signal=s`,
  "signal, wait and signal with no wait on the host": `
    ${on("q")} signal=s
    ${on("q")} wait=s
    ${on("q")} signal=s
    ${on("q")} wait=s`,
  "one batch waits on it and signals it": `
    ${on("q")} signal=s
    ${on("q")} wait=s signal=s
    ${on("q")} wait=s signal=s
    ${on("q")} signal=s ${signalled}`,
  "a second wait on one signal": `
    ${on("q")} signal=s
    ${on("q")} wait=s
    ${on("q")} wait=s ${noSignal} ~ nothing has signalled it since call`,
  "destroying one that pending work signals": `
    ${on("q")} signal=s fence=f
    destroy s ${IN_USE} ~ pending work signals it
    wait f
    destroy s`,
  "destroying one that pending work waits on": `
    ${on("q")} signal=s
    idle q
    ${on("q")} wait=s fence=f
    destroy s ${IN_USE} ~ pending work waits on it
    wait f
    destroy s`,
});

const withinOneCall = ({ on, signalled, noSignal }: Ids) => ({
  "a batch's own signal comes after its wait": `
    ${on("q")} wait=s signal=s ${noSignal}`,
  "listed twice in one batch": `
    ${on("q")} signal=s,s ${signalled} ~ this same call
    ${on("q")} signal=s,r
    ${on("q")} wait=s,s ${noSignal} ~ this same call
    ${on("q")} wait=s,r`,
});

export const BINARY_SEMAPHORES: Suite = {
  anyDriver: after(SEMAPHORES, {
    ...forEach(SUBMITS, onOneQueue),
    ...forEach(SUBMITS, withinOneCall),
    ...forEach(SUBMITS, ({ on, signalled, noSignal }) => ({
      "the batches of one call count in order": `
        ${on("q")} signal=s + - wait=s + - signal=s + - wait=s signal=r
        ${on("q")} signal=s + - signal=s ${signalled} ~ pSubmits[1]
        ${on("q")} wait=r + - wait=r ${noSignal} ~ pSubmits[1]
        ${on("q")} wait=r`,
    })),
    "a binary signal behind a timeline wait, once that is promised": `
      submit q - wait=t:1 signal=s
      submit q - wait=s ${NO_SIGNAL} ~ nothing has promised
      signal t:1
      submit q - wait=s`,
    "destroying one that is signalled and idle": `
      submit q - signal=s
      idle d
      destroy s`,
  }),
  testDriver: {
    ...after(SEMAPHORES_AND_QUEUES, {
      ...forEach(BINDS, onOneQueue),
      ...forEach(BINDS, withinOneCall),
      ...forEach(BATCH_CALLS, ({ on, signalled, noSignal, twoQueues }) => ({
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
        "a refused call leaves no trace": `
        ${on("q")} signal=r
        ${on("q")} wait=r,s signal=t:5 fence=f ${noSignal}
        ${on("q")} signal=s,r ${signalled}
        ${on("q")} wait=s ${noSignal}
        ${on("q")} signal=r ${signalled}
        destroy s
        ${on("q")} wait=r signal=t:1 fence=f`,
        "a failed call leaves no trace": `
        ${on("q")} signal=r
        ${on("q")} wait=r signal=s,t:5 returns=OUT_OF_MEMORY
        ${on("q")} wait=s ${noSignal}
        ${on("q")} signal=r ${signalled}
        destroy s
        ${on("q")} wait=r signal=t:1`,
        "a failed call that names one several times leaves no trace": `
        ${on("q")} signal=s
        idle q
        ${on("q")} wait=s signal=s,t:1,t:2 returns=OUT_OF_MEMORY
        ${on("q")} signal=s ${signalled}
        destroy s
        signal t:1`,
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
      "a mistake that is let through is reported once": `
      submit q - wait=s allow ${NO_SIGNAL}
      submit q - signal=s
      submit q - signal=s allow ${SIGNALLED}
      submit q - wait=s
      submit q - signal=s`,
      "a use on each of two queues": `
      submit q - signal=s fence=f
      submit q1 - wait=s fence=g
      wait f
      destroy s ${IN_USE}
      wait g
      destroy s`,
      "a new semaphore does not inherit the state of the handle": `
      submit q - signal=s
      idle q
      destroy s
      semaphore s
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s`,
    }),
    "an extension newer than the registry may signal or wait": `
      device d extensions=VK_TEST_newer_than_the_registry
      queue q
      semaphore s
      submit q - wait=s
      submit q - signal=s
      submit q - signal=s
      destroy s ${IN_USE}`,
  },
};
