import { after, forEach, type Suite } from "../../harness/suite";
import { ACQUIRES, SEMAPHORES, SEMAPHORES_AND_QUEUES } from "../../setups/signalling";

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "a timeline": `
    ${acquire} signal=t ${ids.timeline} ~ is a timeline
    ${acquire} signal=s`,
}));

export const SCRIPTS: Suite = {
  anyDriver: after(SEMAPHORES, {
    "the host takes only timelines": `
      poll s => vkGetSemaphoreCounterValue-semaphore-03255 ~ is binary
      wait-value t:0,s:0 => VkSemaphoreWaitInfo-pSemaphores-03256 ~ pSemaphores[1]
      signal s:1 => VkSemaphoreSignalInfo-semaphore-03257
      poll t
      wait-value t:0,u:0
      signal t:1`,
  }),
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    ...ACQUIRING,
    "a present takes no timeline": `
      submit q - signal=s,t:1
      present q w wait=s,t => vkQueuePresentKHR-pWaitSemaphores-03267 ~ pWaitSemaphores[1]
      present q w wait=s`,
  }),
};
