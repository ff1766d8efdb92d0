import { after, type Suite } from "../../harness/suite";
import { SEMAPHORES_AND_QUEUES } from "../../setups/signalling";
import { UNSUBMITTED_FENCE } from "../../setups/payloads";

export const SCRIPTS: Suite = {
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    "a sync fd takes a fence's one signal": `
      export f sync-fd ${UNSUBMITTED_FENCE}
      submit q - fence=f
      export f sync-fd
      export f sync-fd ${UNSUBMITTED_FENCE}
      fence done signaled
      export done sync-fd
      export g`,
  }),
};
