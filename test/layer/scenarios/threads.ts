// Two threads. The test driver holds one inside a call, so that the overlap is certain.
import { after, type Suite } from "../../harness/suite";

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

const SETUP = `
  pool p flags=reset
  pool r flags=reset
  allocate p a,b,c,spare
  allocate r other
  allocate r s,t level=secondary
  fence f
  record c
  reset c
  free p spare
  trim p
  reset-pool p
  record s
  begin a
  begin b
  barrier b`;

export const THREADS: Suite = {
  testDriver: after(SETUP, {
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
    "a fence used again while another thread still waits on it": `
      end a
      end b
      submit q a fence=f
      worker: wait f hold
      wait f
      reset-fence f
      submit q b fence=f
      release
      reset a
      reset b => vkResetCommandBuffer-commandBuffer-00045
      reset-fence f => vkResetFences-pFences-01123`,
    "a wait that began before its fence was submitted": `
      end a
      worker: wait f hold
      submit q a fence=f
      release
      reset a`,
    "a wait that began before its value was submitted": `
      semaphore time timeline=0
      end a
      worker: wait-value time:1 hold
      submit q a signal=time:1
      release
      reset a`,
    "a fence seen while its submit has not yet returned": `
      end a
      worker: submit q a fence=f hold
      wait f
      reset a
      release
      record a`,
    "a handle given out again before its destruction returns": `
      pool old
      worker: destroy old hold
      pool new flags=reset
      release
      allocate new x
      reset x
      worker: free p c hold
      allocate new y
      release
      record y
      free new x,y`,
  }),
};
