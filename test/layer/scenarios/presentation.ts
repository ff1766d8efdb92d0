// What a swapchain proves about the work that a present waited on.
import { after, type Suite } from "../../harness/suite";
import { QUEUES, STILL_PENDING } from "../../setups/pending";

const PRESENTED = `${QUEUES}
  swapchain w
  semaphore acquired
  acquire w gives=0 fence=g
  wait g
  reset-fence g
  submit q a signal=s
  submit q b`;

export const PRESENTATION: Suite = {
  testDriver: after(PRESENTED, {
    ...Object.fromEntries(
      ["", "v2"].map((form) => [
        `the acquire fence of an image presented before ${form}`.trim(),
        `present q w image=0 wait=s
           acquire w gives=1 fence=f ${form}
           wait f
           reset a ${STILL_PENDING}
           acquire w gives=0 fence=g ${form}
           reset a ${STILL_PENDING}
           wait g
           reset a
           reset b ${STILL_PENDING}`,
      ]),
    ),
    "the acquire semaphore of an image presented before": `
      present q w image=0 wait=s returns=SUBOPTIMAL
      acquire w gives=0 signal=acquired returns=SUBOPTIMAL
      submit q1 c wait=acquired fence=f
      reset a ${STILL_PENDING}
      wait f
      reset a
      reset b ${STILL_PENDING}`,
    "the same index of another swapchain proves nothing": `
      swapchain other
      present q w image=0 wait=s
      acquire other gives=0 fence=f
      wait f
      reset a ${STILL_PENDING}`,
    "a present fence": `
      present q w image=0 wait=s fence=f
      reset a ${STILL_PENDING}
      wait f
      reset a
      reset b ${STILL_PENDING}`,
    ...Object.fromEntries(
      ["", "v2"].map((form) => [
        `a present wait ${form}`.trim(),
        `present q w image=0 wait=s id=1 ${form}
           acquire w gives=1 signal=acquired
           submit q1 c wait=acquired signal=r
           present q w image=1 wait=r id=2 ${form}
           wait-present w id=1 ${form} returns=TIMEOUT
           reset a ${STILL_PENDING}
           wait-present w id=1 ${form}
           reset a
           reset b ${STILL_PENDING}
           reset c ${STILL_PENDING}
           wait-present w id=2 ${form}
           reset c`,
      ]),
    ),
  }),
};
