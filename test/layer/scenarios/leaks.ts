// Devices that are still alive when their instance is destroyed. The driver and the loader give
// their addresses to later ones.
import { repeat } from "../../harness/script";
import type { Suite } from "../../harness/suite";
import { STILL_PENDING } from "../../setups/pending";

/** Several rounds, since it is up to malloc when the loader's addresses come back. */
const lives = (...scripts: string[]) =>
  repeat(4, () => scripts.map((script) => `instance i\n${script}\ndestroy i`).join("\n"));

const BUSY = `
  queue q
  pool p flags=reset
  allocate p a,b
  fence f
  semaphore t timeline=0
  record a,b
  submit q a fence=f
  wait f
  reset-fence f
  reset a
  record a
  submit q a signal=t:1 fence=f`;

const CASES = {
  "pending work is forgotten, and new work is not": lives(`
    device d
    ${BUSY}
    reset a ${STILL_PENDING}`),
  "several devices": lives(`
    device one
    ${BUSY}
    device two
    ${BUSY}`),
  "a later device has its own features": lives(
    `device d
     pool p
     allocate p s level=secondary
     begin s statistics=1 => VkCommandBufferInheritanceInfo-pipelineStatistics-00058`,
    `device d features=pipelineStatisticsQuery
     pool p
     allocate p s level=secondary
     begin s statistics=1`,
  ),
  "a later queue has its own family": lives(
    ...["compute", "transfer"].map(
      (family) => `
        device d
        queue q family=${family}
        pool p family=${family}
        pool other
        allocate p a
        allocate other b
        record a,b
        submit q a
        submit q b => vkQueueSubmit-pCommandBuffers-00074`,
    ),
  ),
  "later pools, buffers and fences have their own state": lives(
    `device d
     ${BUSY}
     export f
     export t
     begin b`,
    `device d
     queue q
     pool p
     allocate p a,b
     fence f
     semaphore t timeline=0
     barrier a => vkCmdPipelineBarrier-commandBuffer-recording
     barrier b => vkCmdPipelineBarrier-commandBuffer-recording
     reset a => vkResetCommandBuffer-commandBuffer-00046
     record a
     submit q a signal=t:1 fence=f
     reset-pool p => vkResetCommandPool-commandPool-00040`,
  ),
  "a later device does not answer for the leaked pools": lives(
    `device d
     ${BUSY}`,
    `device d
     destroy d`,
    `device d
     pool p
     destroy d => vkDestroyDevice-device-05137`,
  ),
};

export const LEAKS: Suite = {
  testDriver: {
    ...CASES,
    ...Object.fromEntries(
      Object.entries(CASES).map(([name, script]) => [
        `${name}, beside an instance that lives on`,
        `instance keeper
         device kept
         queue kept-queue
         pool kept-pool flags=reset
         allocate kept-pool work
         record work
         submit kept-queue work
         ${script}
         reset work ${STILL_PENDING}
         idle kept-queue
         reset work`,
      ]),
    ),
  },
};
