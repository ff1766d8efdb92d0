// The semaphores and fences of acquires and presents.
import { after, forEach, type Suite } from "../../harness/suite";
import { ACQUIRES, NO_SIGNAL, SEMAPHORES_AND_QUEUES } from "../../setups/signalling";

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "a fence that is pending, and then signalled": `
    submit q - fence=f
    ${acquire} fence=f ${ids.fencePending}
    wait f
    ${acquire} fence=f ${ids.fenceSignalled}
    reset-fence f
    ${acquire} fence=f
    ${acquire} gives=1 fence=f ${ids.fencePending}
    wait f`,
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
