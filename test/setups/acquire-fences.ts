import { FENCE_PENDING, QUEUES } from "./pending";

export const ACQUIRE_FENCES_SETUP = `${QUEUES}
  swapchain w
  acquire w gives=2 fence=f
  wait f
  reset-fence f`;

export const IS_PENDING = `
  reset-fence f ${FENCE_PENDING}
  destroy f => vkDestroyFence-fence-01120
  submit q - fence=f => vkQueueSubmit-fence-00064
  submit2 q - fence=f => vkQueueSubmit2-fence-04895`;
