// Importing and exporting the payloads of semaphores and fences.
import { after, forEach, type Suite } from "../../harness/suite";
import { FENCE_SIGNALLED } from "./pending";
import { ACQUIRES, IN_USE, NO_SIGNAL, SEMAPHORES_AND_QUEUES, SIGNALLED } from "./signalling";

const NOTHING_TO_EXPORT = "=> VkSemaphoreGetFdInfoKHR-handleType-03254";
const UNSUBMITTED_FENCE = "=> VkFenceGetFdInfoKHR-handleType-01454";
const EXPORT_TO_WINDOWS = { semaphore: 1000078001, fence: 1000114001 };
const IMPORT_IN_USE = "=> vkImportSemaphoreFdKHR-semaphore-01142";

export const PAYLOADS: Suite = {
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    "a semaphore with a name may be signalled by whoever opens it": `
      semaphore plain chain=${EXPORT_TO_WINDOWS.semaphore}
      submit q - wait=plain ${NO_SIGNAL}
      semaphore open chain=${EXPORT_TO_WINDOWS.semaphore} named
      submit q - wait=open`,
    "a fence with a name may be reset by whoever opens it": `
      fence plain signaled chain=${EXPORT_TO_WINDOWS.fence}
      fence open signaled chain=${EXPORT_TO_WINDOWS.fence} named
      fence later signaled
      submit q - fence=open
      submit q - fence=plain ${FENCE_SIGNALLED} ~ was created signalled
      submit q - fence=later ${FENCE_SIGNALLED}`,
    "importing into a semaphore in use": `
      submit q - signal=s fence=f
      import s temporary sync-fd ${IMPORT_IN_USE}
      import s ${IMPORT_IN_USE}
      submit q - signal=s ${SIGNALLED}
      wait f
      import s temporary sync-fd`,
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
    "no rule forbids importing a Windows handle into a semaphore in use": `
      submit q - signal=s
      import s temporary win32`,
    ...forEach({ import: "import", export: "export" }, (share) => ({
      "a semaphore shared through a Windows handle may be signalled elsewhere": `
        submit q - wait=s ${NO_SIGNAL}
        ${share} s win32
        submit q - wait=s
        submit q - wait=s`,
      "a fence shared through a Windows handle may be awaited and reset elsewhere": `
        submit q - fence=f
        wait f
        submit q - fence=f ${FENCE_SIGNALLED}
        ${share} f win32
        submit q - fence=f
        submit q - fence=f`,
    })),
    "a temporary import of a Windows handle ends at the next wait": `
      import s temporary win32
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}`,
    "a sync fd takes a semaphore's one signal": `
      export s sync-fd ${NOTHING_TO_EXPORT}
      submit q - signal=s
      export s sync-fd
      export s sync-fd ${NOTHING_TO_EXPORT}
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s
      submit q - signal=s ${SIGNALLED}
      destroy s ${IN_USE}`,
    "a sync fd of a signal behind an unpromised value": `
      submit q - wait=t:1 signal=s
      export s sync-fd ${NOTHING_TO_EXPORT} ~ nothing has promised
      signal t:1
      export s sync-fd`,
    "a sync fd takes a fence's one signal": `
      export f sync-fd ${UNSUBMITTED_FENCE}
      submit q - fence=f
      export f sync-fd
      export f sync-fd ${UNSUBMITTED_FENCE}
      fence done signaled
      export done sync-fd
      export g`,
    "a temporary import ends at the next wait": `
      import s temporary sync-fd
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}
      destroy s ${IN_USE}`,
    "and within one call": `
      import s temporary sync-fd
      submit q - wait=s + - wait=s ${NO_SIGNAL}
      submit q - wait=s + - signal=s + - wait=s`,
    "and at a sync fd's export": `
      import s temporary sync-fd
      export s sync-fd
      export s sync-fd ${NOTHING_TO_EXPORT}`,
    "the semaphore's own signal outlasts a temporary import": `
      submit q - signal=s
      idle q
      import s temporary sync-fd
      submit q - wait=s
      submit q - signal=s ${SIGNALLED}
      submit q - wait=s`,
    "but an acquire's signal does not": `
      acquire w signal=s
      import s temporary sync-fd
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s`,
    "a signal of a temporary payload is not the semaphore's own": `
      import s temporary
      submit q - signal=s
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}`,
    "a wait that fails leaves a temporary import": `
      import s temporary sync-fd
      submit q - wait=s returns=OUT_OF_MEMORY
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}`,
    "a fence's temporary import ends at its reset": `
      import f temporary sync-fd
      export g sync-fd ${UNSUBMITTED_FENCE}
      reset-fence f
      export f sync-fd ${UNSUBMITTED_FENCE}
      submit q - fence=f
      wait f
      submit q - fence=f ${FENCE_SIGNALLED}`,
    "an import or export that fails changes nothing": `
      import s temporary sync-fd returns=OUT_OF_MEMORY
      import s returns=OUT_OF_MEMORY
      export s returns=OUT_OF_MEMORY
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s
      export s sync-fd returns=OUT_OF_MEMORY
      submit q - signal=s ${SIGNALLED}`,
    "an acquire after a sync fd has taken the last signal": `
      submit q - signal=s
      export s sync-fd
      acquire w signal=s
      acquire w gives=1 signal=s ${ACQUIRES.vkAcquireNextImageKHR.signalled}`,
    ...forEach({ exported: "export", imported: "import" }, (share) => ({
      "a binary semaphore that is shared for good is never accused": `
        ${share} s
        submit q - wait=s
        submit q1 - wait=s
        submit q - signal=s
        submit q - signal=s
        present q w wait=s
        submit q - signal=s
        acquire w signal=s
        import s temporary sync-fd
        export s sync-fd
        export s sync-fd
        destroy s`,
      "nor is a timeline": `
        ${share} t
        submit q - signal=t:5
        submit q - signal=t:4
        signal t:6
        signal t:1
        destroy t`,
      "nor is a fence": `
        ${share} f
        export f sync-fd
        bind-sparse q fence=f
        present q w fence=f
        acquire w fence=f
        import f temporary sync-fd`,
    })),
  }),
};
