// Sequences in which the shim's short cuts, or the model's guesses, could part from the rules.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import { QUEUES, STILL_PENDING } from "../../setups/pending";

const presentAndAcquireTwice = (round: number) => `
  present q2 left image=0 wait=s${round},r${round}
  semaphore s${round + 1},r${round + 1}
  acquire left gives=0 signal=s${round + 1}
  acquire left gives=0 signal=r${round + 1}`;

export const CORNERS: Suite = {
  testDriver: after(QUEUES, {
    "work taken for finished still proves the signal that it waits for": `
      export f
      submit q1 b wait=t:1 signal=t:2 fence=f
      submit q a signal=t:1
      wait-value t:2
      reset a`,
    "a buffer that is clean to submit while pending is not once it has become invalid": `
      pool other flags=reset
      allocate other inner level=secondary
      record inner flags=simultaneous
      record a flags=simultaneous executes=inner
      submit q a
      free other inner allow => vkFreeCommandBuffers-pCommandBuffers-00047
      submit q a signal=t:2
      wait-value t:2
      submit q a => vkQueueSubmit-pCommandBuffers-00070`,
    "a fence that was reset too early stands for both of its submissions": `
      submit q a fence=f
      reset-fence f allow => vkResetFences-pFences-01123
      submit q1 b fence=f
      idle q1
      reset-fence f => vkResetFences-pFences-01123`,
    "presents that wait on each other's images keep their proof small": `
      swapchain left
      semaphore s0,r0
      submit q a signal=s0
      submit q b signal=r0
      ${repeat(64, presentAndAcquireTwice)}
      reset a ${STILL_PENDING}
      submit q1 c wait=s64 fence=f
      wait f
      reset a`,
    "a buffer that is submitted before it is begun can then be begun": `
      pool plain
      allocate plain fresh
      submit q fresh allow => vkQueueSubmit-pCommandBuffers-00070
      record fresh`,
    "a buffer that is submitted before it is ended can then be ended": `
      begin a
      submit q a allow => vkQueueSubmit-pCommandBuffers-00070
      end a
      submit q a`,
  }),
};
