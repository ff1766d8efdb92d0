import { after, forEach, type Suite } from "../../harness/suite";
import { FENCE_SIGNALLED } from "../../setups/pending";
import { SEMAPHORES_AND_QUEUES } from "../../setups/signalling";
import { ACQUIRE_FENCES_SETUP } from "../../setups/acquire-fences";
import { EXPORT_TO_WINDOWS } from "../../setups/payloads";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a signalled fence": `
      fence g signaled
      ${submit} q a fence=g => ${id.signalled}
      ${submit} q a fence=f
      wait f
      ${submit} q a fence=f => ${id.signalled}`,
  });

const IS_SIGNALLED = `
  submit q - fence=f ${FENCE_SIGNALLED}
  submit2 q - fence=f => vkQueueSubmit2-fence-04894
  reset-fence f
  submit q - fence=f`;

const PROOFS = {
  "a wait": "wait f",
  "a poll": "poll f",
  "a wait on a lost device": "wait f returns=DEVICE_LOST",
  "an idle device": "idle d",
  "the swapchain's destruction": "destroy w",
  "the fence of work that waited on its semaphore": "submit q1 a wait=s fence=g\nwait g",
  "an idle queue that waited on its semaphore": "submit2 q1 a wait=s\nidle q1",
  "a value that follows from its semaphore": `
    submit q1 a wait=s signal=r
    submit q2 b wait=r signal=t:1
    wait-value t:1`,
};

export const SCRIPTS: Suite = {
  anyDriver: everyCommand(onAnyDriver),
  testDriver: {
    ...after(
      `device d\nqueue q\n${ACQUIRE_FENCES_SETUP}`,
      forEach(PROOFS, (proof) => ({
        "the fence is then signalled": `
          acquire w signal=s fence=f
          ${proof}
          ${IS_SIGNALLED}`,
      })),
    ),
    ...after(SEMAPHORES_AND_QUEUES, {
      "a fence with a name may be reset by whoever opens it": `
        fence plain signaled chain=${EXPORT_TO_WINDOWS.fence}
        fence open signaled chain=${EXPORT_TO_WINDOWS.fence} named
        fence later signaled
        submit q - fence=open
        submit q - fence=plain ${FENCE_SIGNALLED} ~ was created signalled
        submit q - fence=later ${FENCE_SIGNALLED}`,
      ...forEach({ import: "import", export: "export" }, (share) => ({
        "a fence shared through a Windows handle may be awaited and reset elsewhere": `
          submit q - fence=f
          wait f
          submit q - fence=f ${FENCE_SIGNALLED}
          ${share} f win32
          submit q - fence=f
          submit q - fence=f`,
      })),
    }),
  },
};
