import { after, type Suite } from "../../harness/suite";
import { SEMAPHORES, SEMAPHORES_AND_QUEUES } from "../../setups/signalling";

const values = (call: string, [none, waits, signals]: readonly string[]) => `
  signal u:1
  ${call} signal=t => ${none}
  ${call} wait=u => ${none}
  ${call} signal=s
  ${call} wait=s,u:1 waitValues=1 => ${waits} ~ waitSemaphoreValueCount is 1
  ${call} signal=r,t:1 signalValues=1 => ${signals} ~ signalSemaphoreValueCount is 1
  ${call} wait=s signal=t:1 waitValues=0
  ${call} wait=u:1 signal=r signalValues=0`;

export const SCRIPTS: Suite = {
  anyDriver: after(SEMAPHORES, {
    "a submit needs a value for each semaphore": values("submit q -", [
      "VkSubmitInfo-pWaitSemaphores-03239",
      "VkSubmitInfo-pNext-03240",
      "VkSubmitInfo-pNext-03241",
    ]),
  }),
  testDriver: after(SEMAPHORES_AND_QUEUES, {
    "a sparse bind needs a value for each semaphore": values("bind-sparse q", [
      "VkBindSparseInfo-pWaitSemaphores-03246",
      "VkBindSparseInfo-pNext-03247",
      "VkBindSparseInfo-pNext-03248",
    ]),
    "sparse binds have no order among themselves": `
      bind-sparse q signal=t:5
      bind-sparse q signal=t:4`,
  }),
};
