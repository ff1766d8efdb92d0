import { after, type Suite } from "../../harness/suite";
import { THREADS_SETUP } from "../../setups/threads";

const WRITE = "UNASSIGNED-Threading-MultipleThreads-Write";
const READ = "UNASSIGNED-Threading-MultipleThreads-Read";

/** Each is legal on its own after SETUP, and uses pool p. */
const POOL_CALLS = {
  vkCmdPipelineBarrier: "barrier b",
  vkEndCommandBuffer: "end b",
  vkBeginCommandBuffer: "begin c",
  vkResetCommandBuffer: "reset c",
  vkAllocateCommandBuffers: "allocate p x",
  vkFreeCommandBuffers: "free p c",
  vkResetCommandPool: "reset-pool p",
  vkTrimCommandPool: "trim p",
  vkDestroyCommandPool: "destroy p",
};

export const SCRIPTS: Suite = {
  testDriver: after(THREADS_SETUP, {
    ...Object.fromEntries(
      Object.entries(POOL_CALLS).flatMap(([command, call]) => [
        [
          `${command} while another thread records a sibling`,
          `worker: cmd a vkCmdDispatch hold
           ${call} => ${WRITE} ~ vkCmdDispatch ~ ${command} ~ worker
           release
           ${call}`,
        ],
        ...(command === "vkDestroyCommandPool"
          ? []
          : [
              [
                `trimming while another thread is in ${command}`,
                `worker: ${call} hold
                 trim p => ${WRITE} ~ ${command}
                 release
                 trim p`,
              ],
            ]),
      ]),
    ),
    "recording while another thread allocates": `
      worker: allocate p x hold
      barrier a => ${WRITE}
      release`,
    "an overlap that is let through leaves the pool usable": `
      worker: barrier a hold
      barrier b allow => ${WRITE}
      release
      barrier b
      worker: barrier a`,
    "handing a pool from thread to thread": `
      worker: barrier a
      barrier a
      worker: end a
      submit q a fence=f
      worker: wait f
      reset-pool p
      worker: destroy p`,
    "two threads in two pools": `
      worker: barrier a hold
      record other
      reset-pool r
      release`,
    "recording a sibling of a secondary that another thread is executing": `
      worker: execute a s hold
      record t
      release
      worker: begin t hold
      execute b s
      release`,
    "resetting or destroying the pool of a secondary that another thread is executing": `
      worker: execute a s hold
      reset-pool r => ${WRITE} ~ vkCmdExecuteCommands
      destroy r => ${WRITE}
      release
      reset-pool r`,
    "executing a secondary while another thread resets its pool": `
      worker: reset-pool r hold
      execute a s => ${READ} ~ vkResetCommandPool
      release`,
  }),
};
