// The fence of an acquire is pending until something shows that it was signalled.
import { after, type Suite } from "../../harness/suite";
import { ACQUIRE_FENCES_SETUP, IS_PENDING } from "../../setups/acquire-fences";

export const ACQUIRE_FENCES: Suite = {
  testDriver: after(`device d\nqueue q\n${ACQUIRE_FENCES_SETUP}`, {
    "an earlier wait on the same semaphore proves nothing of a later acquire": `
      acquire w gives=1 signal=s
      submit q1 a wait=s
      acquire w gives=0 signal=s fence=f allow => vkAcquireNextImageKHR-semaphore-01779
      idle q1
      ${IS_PENDING}`,
  }),
};
