// When a recording's holds begin and end: proofs, secondaries, queues, threads and handles.
import { repeat } from "../../harness/script";
import { after, type Suite } from "../../harness/suite";
import {
  CANNOT_END,
  DEVICE,
  FINISH,
  IN_USE,
  NOT_EXECUTABLE,
  PAINTER,
  SPOILT_SECONDARY,
  inPass,
  recording,
  running,
} from "./holding";

/** Includes a legal round, so that the shim has learnt every call before a script relies on it. */
const SETUP = `
  ${DEVICE}
  buffer x named
  ${running("clear c x")}
  ${FINISH}
  destroy x
  buffer x,y named`;

const BUSY = `=> ${IN_USE.buffer}`;
const INNER = recording("clear inner x", "inner");

const PROOFS = {
  "a vertex buffer and its memory, with no wait": `
    ${PAINTER}
    ${running(inPass("bind-pipeline c painter\nbind-vertices c x\ndraw c"))}
    destroy x ${BUSY} ~ buffer "x" destroyed while pending work uses it
    destroy x.memory => ${IN_USE.memory}
    ${FINISH}
    destroy x
    destroy x.memory`,
  "an earlier fence does not free the object, and a later one does": `
    record other
    submit q other fence=g
    ${recording("clear c x")}
    submit q c
    submit q - fence=f
    wait g
    destroy x ${BUSY}
    wait f
    destroy x`,
  "a timeline value frees only what came before it": `
    semaphore time timeline=0
    ${recording("clear c x")}
    ${recording("clear other y", "other")}
    submit2 q c signal=time:1
    submit2 q other signal=time:2
    destroy x ${BUSY} ~ pending since: vkQueueSubmit2
    wait-value time:1
    destroy x
    destroy y ${BUSY}
    idle d
    destroy y`,
  "the last of two holders counts": `
    ${running("clear c x")}
    ${recording("clear other x", "other")}
    submit q other fence=g
    wait f
    destroy x ${BUSY} ~ command buffer "other"
    wait g
    destroy x`,
  "a second submit holds the object again": `
    ${running("clear c x")}
    ${FINISH}
    submit q c fence=f
    destroy x ${BUSY}
    wait f
    destroy x`,
  "a simultaneous buffer holds until its last submission ends": `
    begin c flags=simultaneous
    clear c x
    end c
    submit q c fence=f
    submit q c fence=g
    wait f
    destroy x ${BUSY}
    wait g
    destroy x`,
  "a one-time buffer holds while it runs": `
    begin c flags=one-time
    clear c x
    end c
    submit q c fence=f
    destroy x ${BUSY}
    wait f
    destroy x`,
  "an object that pending work does not use": `
    ${running("clear c x")}
    destroy y
    destroy y.memory
    ${FINISH}
    submit q c`,
  "memory is busy while any of its resources is": `
    memory heap named
    buffer low memory=heap
    buffer high memory=heap offset=4096
    ${running("clear c high")}
    destroy low
    destroy heap => ${IN_USE.memory} ~ "heap" freed while pending work uses it
    ${FINISH}
    destroy heap
    destroy high`,
  "staging buffers, frame after frame, with two in flight": `
    ${recording("", "other")}
    buffer odd
    submit q other fence=g
    ${repeat(6, (frame) => {
      const [buffer, fence, staging] = frame % 2 ? ["other", "g", "odd"] : ["c", "f", "x"];
      return `
        ${frame > 0 ? `wait ${fence}\nreset-fence ${fence}` : ""}
        destroy ${staging}
        buffer ${staging}
        ${recording(`copy ${buffer} ${staging} y`, buffer)}
        submit q ${buffer} fence=${fence}`;
    })}
    wait f
    destroy x
    destroy odd ${BUSY}`,
  "the last of many objects in one recording": `
    ${repeat(300, (index) => `buffer b${index} memory=x.memory`)}
    ${running(repeat(300, (index) => `clear c b${index}`))}
    destroy b0 ${BUSY}
    destroy b299 ${BUSY}
    destroy y`,
};

const INVALIDATION = {
  "a staging buffer destroyed before the submit": `
    ${recording("copy c x y")}
    destroy x
    submit q c => ${NOT_EXECUTABLE} ~ is invalid, because buffer "x" that it uses was destroyed
      ~ made invalid by: vkDestroyBuffer ~ used by: vkCmdCopyBuffer
    submit2 q c => vkQueueSubmit2-commandBuffer-03874 ~ made invalid by: vkDestroyBuffer
    ${running("clear c y")}`,
  "the next command finds the buffer invalid": `
    begin c
    clear c x
    clear c y
    destroy x
    clear c y => vkCmdFillBuffer-commandBuffer-recording ~ buffer "x" that it uses was destroyed
    barrier c => vkCmdPipelineBarrier-commandBuffer-recording`,
  "the first use and the first loss are named": `
    ${recording("barrier c on=x\nclear c x\nclear c y")}
    destroy x
    destroy y
    submit q c => ${NOT_EXECUTABLE} ~ buffer "x" that it uses ~ used by: vkCmdPipelineBarrier`,
  "every holder becomes invalid, and no other buffer": `
    ${recording("clear c x")}
    ${recording("clear first y", "first")}
    begin other
    clear other x
    destroy x
    submit q c => ${NOT_EXECUTABLE}
    end other => ${CANNOT_END}
    submit q first`,
  "a new recording lets go": `
    ${recording("clear c x")}
    ${running("clear c y")}
    destroy x
    ${FINISH}
    submit q c`,
  "a reset lets go": `
    begin c
    clear c x
    reset c
    begin c
    destroy x
    end c`,
  "a reset of the pool lets go": `
    ${recording("clear c x")}
    reset-pool p
    ${running("")}
    destroy x`,
  "a freed command buffer's successor holds nothing": `
    ${recording("clear c x")}
    free p c
    allocate p c
    ${running("")}
    destroy x`,
  "a refused command holds nothing": `
    destroy y
    begin c
    copy c x y => vkCmdCopyBuffer-dstBuffer-parameter
    end c
    submit q c
    destroy x`,
  "a destroy on another thread": `
    begin c
    clear c x
    worker: destroy x
    end c => ${CANNOT_END} ~ "worker"`,
  "a recording on another thread": `
    worker: begin c
    worker: clear c x
    worker: end c
    submit q c
    destroy x ${BUSY} ~ used by: vkCmdFillBuffer
    worker: idle q
    destroy x`,
};

const SECONDARIES = {
  "a pending primary holds what its secondary does": `
    ${INNER}
    ${running("execute c inner")}
    destroy x ${BUSY} ~ used by: vkCmdFillBuffer ~ command buffer "inner"
    destroy x.memory => ${IN_USE.memory}
    ${FINISH}
    destroy x`,
  "a spoilt secondary is executed": `
    ${INNER}
    destroy x
    begin c
    execute c inner => vkCmdExecuteCommands-pCommandBuffers-00089
      ~ buffer "x" that it uses was destroyed ~ used by: vkCmdFillBuffer
    ${recording("clear inner y", "inner")}
    execute c inner`,
  "a spoilt secondary spoils its recording primary": `
    ${INNER}
    begin c
    execute c inner
    destroy x
    end c => ${CANNOT_END} ~ "x" ~ vkDestroyBuffer`,
  "a spoilt secondary spoils its executable primary": `
    ${INNER}
    record c executes=inner
    destroy x
    submit q c => ${SPOILT_SECONDARY} ~ buffer "x" that it uses was destroyed
    submit2 q c => vkQueueSubmit2-commandBuffer-03874 vkQueueSubmit2-commandBuffer-03876`,
  "a spoilt primary leaves its secondary as it is": `
    ${INNER}
    ${recording("execute c inner\nclear c y")}
    destroy y
    submit q c => ${NOT_EXECUTABLE}
    ${running("execute c inner")}`,
  "a secondary that the pending primary no longer executes": `
    ${INNER}
    record c executes=inner
    ${running("")}
    destroy x
    ${FINISH}
    submit q c`,
};

const HANDLES = {
  "a handle that comes back does not mend the recording": `
    ${recording("clear c x")}
    destroy x
    buffer successor named
    submit q c => ${NOT_EXECUTABLE} ~ buffer "x" that it uses
    ${running("clear c successor")}
    destroy successor ${BUSY} ~ buffer "successor"`,
  "a handle that comes back is not held by the old recording": `
    ${running("clear c x")}
    ${FINISH}
    destroy x
    buffer successor
    destroy successor`,
  "a buffer's successor does not hold its memory": `
    destroy x
    buffer successor
    ${running("clear c successor")}
    destroy x.memory`,
  "memory's successor does not mend its buffer": `
    destroy x.memory
    memory successor
    begin c
    clear c x => vkCmdFillBuffer-dstBuffer-parameter`,
};

const ON_THE_TEST_DRIVER = {
  "each queue must be proven": `
    queue q1 index=1
    ${running("clear c x")}
    ${recording("clear other x", "other")}
    submit q1 other fence=g
    wait g
    destroy x ${BUSY} ~ command buffer "c"
    wait f
    destroy x`,
  "a semaphore carries the proof from another queue": `
    queue q1 index=1
    semaphore link
    ${recording("clear c x")}
    ${recording("clear other y", "other")}
    submit q c signal=link
    submit q other
    submit q1 - wait=link fence=f
    wait f
    destroy x
    destroy y ${BUSY}`,
  "a secondary that is pending on two queues": `
    queue q1 index=1
    begin inner flags=simultaneous
    clear inner x
    end inner
    record c,other executes=inner
    submit q c
    submit q1 other
    idle q1
    destroy x ${BUSY}
    idle q
    destroy x`,
  "a failed submit holds nothing": `
    ${recording("clear c x")}
    submit q c returns=OUT_OF_MEMORY
    destroy x
    submit q c => ${NOT_EXECUTABLE}`,
  "a poll proves only when it succeeds": `
    ${running("clear c x")}
    poll f returns=NOT_READY
    destroy x ${BUSY}
    poll f
    destroy x`,
  "an event that the work sets last proves it": `
    event done
    ${running("clear c x\ncmd-set-event c done")}
    destroy x ${BUSY}
    poll done
    destroy x
    destroy done`,
  "work that can be awaited out of sight holds nothing": `
    ${running("clear c x")}
    destroy x ${BUSY}
    export f sync-fd
    destroy x`,
  "a wait that loses the device ends the work": `
    ${running("clear c x")}
    wait f returns=DEVICE_LOST
    destroy x`,
  "a destroy while another thread still waits": `
    ${running("clear c x")}
    worker: wait f hold
    destroy x ${BUSY}
    release
    destroy x`,
  "a handle that comes back while its destroy is still in the driver": `
    worker: destroy x hold
    buffer successor
    release
    ${running("clear c successor")}
    destroy successor ${BUSY}`,
  "a destroy that is let through leaves the memory busy": `
    ${running("clear c x")}
    destroy x allow ${BUSY}
    destroy x.memory => ${IN_USE.memory}
    buffer successor
    destroy successor
    ${FINISH}
    destroy x.memory`,
  "twins are never accused, and their handle is checked after the last": `
    buffer double twin=x
    ${running("clear c x")}
    destroy double
    ${FINISH}
    submit q c
    idle q
    ${recording("clear c x")}
    destroy x
    buffer successor
    ${running("clear c successor")}
    destroy successor ${BUSY}`,
  "each device has its own objects": `
    ${running("clear c x")}
    device second
    buffer foreign
    destroy foreign
    destroy x ${BUSY}`,
};

export const OBJECTS_IN_USE: Suite = {
  anyDriver: after(SETUP, { ...PROOFS, ...INVALIDATION, ...SECONDARIES, ...HANDLES }),
  testDriver: after(SETUP, ON_THE_TEST_DRIVER),
};
