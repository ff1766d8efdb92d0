// Importing and exporting the payloads of semaphores and fences.
import { after, type Suite } from "../../harness/suite";
import { FENCE_SIGNALLED } from "../../setups/pending";
import { IN_USE, NO_SIGNAL, SEMAPHORES_AND_QUEUES, SIGNALLED } from "../../setups/signalling";
import { NOTHING_TO_EXPORT, UNSUBMITTED_FENCE } from "../../setups/payloads";

const IMPORT_IN_USE = "=> vkImportSemaphoreFdKHR-semaphore-01142";

export const PAYLOADS: Suite = {
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    "importing into a semaphore in use": `
      submit q - signal=s fence=f
      import s temporary sync-fd ${IMPORT_IN_USE}
      import s ${IMPORT_IN_USE}
      submit q - signal=s ${SIGNALLED}
      wait f
      import s temporary sync-fd`,
    "a sync fd takes a semaphore's one signal": `
      export s sync-fd ${NOTHING_TO_EXPORT}
      submit q - signal=s
      export s sync-fd
      export s sync-fd ${NOTHING_TO_EXPORT}
      submit q - wait=s ${NO_SIGNAL}
      submit q - signal=s
      submit q - signal=s ${SIGNALLED}
      destroy s ${IN_USE}`,
    "a temporary import ends at the next wait": `
      import s temporary sync-fd
      submit q - wait=s
      submit q - wait=s ${NO_SIGNAL}
      destroy s ${IN_USE}`,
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
  }),
};
