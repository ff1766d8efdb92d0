// Two threads. The test driver holds one inside a call, so that the overlap is certain.
import { after, type Suite } from "../../harness/suite";
import { THREADS_SETUP } from "../../setups/threads";

export const THREADS: Suite = {
  testDriver: after(THREADS_SETUP, {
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
