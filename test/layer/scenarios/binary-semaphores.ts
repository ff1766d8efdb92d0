// Binary semaphores on queues, which are judged in submission order.
import { after, forEach, type Suite } from "../../harness/suite";
import {
  BATCH_CALLS,
  BINDS,
  NO_SIGNAL,
  SEMAPHORES,
  SEMAPHORES_AND_QUEUES,
  SIGNALLED,
  SUBMITS,
} from "../../setups/signalling";
import { type Ids } from "../../setups/binary-semaphores";

const withinOneCall = ({ on, signalled, noSignal }: Ids) => ({
  "listed twice in one batch": `
    ${on("q")} signal=s,s ${signalled} ~ this same call
    ${on("q")} signal=s,r
    ${on("q")} wait=s,s ${noSignal} ~ this same call
    ${on("q")} wait=s,r`,
});

export const BINARY_SEMAPHORES: Suite = {
  anyDriver: after(SEMAPHORES, {
    ...forEach(SUBMITS, withinOneCall),
    ...forEach(SUBMITS, ({ on, signalled, noSignal }) => ({
      "the batches of one call count in order": `
        ${on("q")} signal=s + - wait=s + - signal=s + - wait=s signal=r
        ${on("q")} signal=s + - signal=s ${signalled} ~ pSubmits[1]
        ${on("q")} wait=r + - wait=r ${noSignal} ~ pSubmits[1]
        ${on("q")} wait=r`,
    })),
  }),
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    ...forEach(BINDS, withinOneCall),
    ...forEach(BATCH_CALLS, ({ on, signalled, noSignal }) => ({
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
    })),
    "a mistake that is let through is reported once": `
      submit q - wait=s allow ${NO_SIGNAL}
      submit q - signal=s
      submit q - signal=s allow ${SIGNALLED}
      submit q - wait=s
      submit q - signal=s`,
  }),
};
