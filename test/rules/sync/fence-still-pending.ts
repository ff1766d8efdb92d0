import { after, forEach, type Suite } from "../../harness/suite";
import { SEMAPHORES_AND_QUEUES } from "../../setups/signalling";
import { ACQUIRE_FENCES_SETUP, IS_PENDING } from "../../setups/acquire-fences";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a fence in use": `
      ${submit} q a fence=f
      ${submit} q b fence=f => ${id.fenceInUse}`,
  });

const NO_PROOFS = {
  "a miss": "poll f returns=NOT_READY\nwait f returns=TIMEOUT",
  "an idle queue": "submit q a\nidle q",
  "unproven work that waits on its semaphore": "submit q1 a wait=s fence=g",
  "another acquire's fence": "acquire w gives=1 fence=g\nwait g",
  "another acquire's semaphore": "acquire w gives=1 signal=r\nsubmit q1 a wait=r\nidle q1",
  "another swapchain's destruction": "swapchain other\ndestroy other",
  "another device's idleness": "device two\nidle two",
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...everyCommand(onAnyDriver),
    ...after(submitSetup("submit"), {
      "resetting a fence in use": `
        fence g
        submit q a fence=f
        reset-fence g
        reset-fence g,f => vkResetFences-pFences-01123
        wait f
        reset-fence g,f`,
      "destroying a fence in use": `
        fence g
        submit q a fence=f
        destroy g
        destroy f => vkDestroyFence-fence-01120
        idle q
        destroy f`,
    }),
  },
  testDriver: {
    ...after(`device d\nqueue q\n${ACQUIRE_FENCES_SETUP}`, {
      ...forEach(
        {
          vkAcquireNextImageKHR: "",
          vkAcquireNextImage2KHR: "v2",
          "a suboptimal acquire": "returns=SUBOPTIMAL",
        },
        (form) => ({
          "the fence is pending": `
            acquire w fence=f ${form}
            ${IS_PENDING}
            wait f
            destroy f`,
        }),
      ),
      ...forEach(NO_PROOFS, (other) => ({
        "the fence is still pending": `
          acquire w signal=s fence=f
          ${other}
          ${IS_PENDING}`,
      })),
      "an acquire that gives no image leaves its fence unused": `
        acquire w fence=f returns=TIMEOUT
        reset-fence f
        acquire w fence=f returns=NOT_READY v2
        reset-fence f
        acquire w fence=f returns=OUT_OF_DATE
        submit q a fence=f`,
      "a shared fence is never accused": `
        export f
        acquire w fence=f
        reset-fence f`,
    }),
    ...after(SEMAPHORES_AND_QUEUES, {
      "importing into a fence in use": `
        submit q - fence=f
        import f temporary sync-fd => vkImportFenceFdKHR-fence-01463
        wait f
        import f temporary sync-fd`,
      "importing a Windows handle into a fence in use": `
        submit q - fence=f
        import f win32 => vkImportFenceWin32HandleKHR-fence-04448 ~ pImportFenceWin32HandleInfo->fence
        wait f
        import f win32`,
      ...forEach({ exported: "export", imported: "import" }, (share) => ({
        "nor is a fence": `
          ${share} f
          export f sync-fd
          bind-sparse q fence=f
          present q w fence=f
          acquire w fence=f
          import f temporary sync-fd`,
      })),
    }),
  },
};
