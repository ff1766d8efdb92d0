import { after, forEach, type Suite } from "../../harness/suite";
import { BATCH_CALLS, SEMAPHORES_AND_QUEUES, SUBMITS } from "../../setups/signalling";

/** Of the physical device `short-timelines`. */
const LIMIT = 2 ** 31 - 1;

const DIFFERENCES = after(`device d gpu=short-timelines\nqueue q\n${SEMAPHORES_AND_QUEUES}`, {
  ...forEach(BATCH_CALLS, ({ on, farWait, farSignal }) => ({
    "a signal too far ahead": `
      ${on("q")} signal=t:${LIMIT + 1} ${farSignal} ~ maxTimelineSemaphoreValueDifference is ${LIMIT}
      ${on("q")} signal=t:${LIMIT}
      ${on("q")} signal=t:${LIMIT + 1} ${farSignal}
      wait-value t:${LIMIT}
      ${on("q")} signal=t:${2 * LIMIT}`,
    "a wait too far ahead": `
      ${on("q")} wait=t:${LIMIT + 1} ${farWait}
      ${on("q")} wait=t:${LIMIT}
      signal t:${LIMIT}`,
    "a wait too far behind": `
      semaphore late timeline=${LIMIT + 5}
      ${on("q")} wait=late:4 ${farWait}
      ${on("q")} wait=late:5`,
  })),
  "the signal of a failed submit brings no value nearer": `
    submit q - signal=t:10 returns=OUT_OF_MEMORY
    submit q - signal=t:1
    idle q
    submit q - signal=t:2
    submit q - signal=t:3
    submit q - signal=t:${LIMIT + 5} ${SUBMITS.vkQueueSubmit.farSignal}`,
  "a host signal too far ahead": `
    signal t:${LIMIT + 1} => VkSemaphoreSignalInfo-value-03260
    signal t:${LIMIT}
    signal t:${2 * LIMIT}`,
});

export const SCRIPTS: Suite = {
  testDriver: DIFFERENCES,
};
