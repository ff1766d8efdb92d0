import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  DISPATCH,
  FINISH,
  IN_USE,
  PAINTER,
  inPass,
  kernel,
  recording,
  running,
} from "../../setups/holding";
import { DEAD_OBJECTS_SETUP } from "../../setups/dead-objects";
import { BUFFERS, DESCRIPTOR_SETS_SETUP } from "../../setups/descriptor-sets";
import { BUSY, INNER, OBJECTS_IN_USE_SETUP } from "../../setups/objects-in-use";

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

const FRAMES = {
  "a set may be written between begin and bind": `
    begin c
    write s 0:storage y
    ${DISPATCH}
    end c
    submit q c
    destroy x
    destroy y => ${IN_USE.buffer}`,
  "a pool that is reset every frame": `
    ${repeat(
      4,
      () => `
      reset-sets sets
      allocate-sets sets s layout=bindings
      write s 0:storage y
      ${running(DISPATCH)}
      ${FINISH}`,
    )}
    submit q c
    destroy x
    reset-sets sets => ${IN_USE.resetPool}`,
  "a freed set's successor in another pool does not hold the first": `
    descriptor-pool spare
    free-sets sets s
    allocate-sets spare s layout=bindings
    write s 0:storage x
    ${running(DISPATCH)}
    reset-sets sets
    destroy sets
    reset-sets spare => ${IN_USE.resetPool}`,
};

/** Lavapipe lacks descriptor indexing. */
const FLAGS = forEach(
  { "update-after-bind": "after-bind", "unused-while-pending": "while-pending" },
  (flag) => {
    const setup = `
      ${kernel(`storage,storage/${flag},storage/${flag},storage`, "uses=0:storage", "after-bind")}
      write s 0:storage x`;
    return after(setup, {
      "its set may not be freed": `
        ${running(DISPATCH)}
        write s 1:storage y
        free-sets sets s => ${IN_USE.freedSet}`,
    });
  },
);

const TEST_DRIVER = {
  "a handle that has come back is the new object": `
    destroy x
    buffer successor named
    ${running("clear c x")}
    destroy successor => ${IN_USE.buffer} ~ buffer "successor"`,
  "a buffer with no memory, as a sparse one has": `
    buffer sparse unbound
    ${running("clear c sparse")}
    destroy sparse => ${IN_USE.buffer}`,
  "a failed bind holds no memory": `
    buffer late unbound
    bind-memory late x.memory returns=OUT_OF_MEMORY
    destroy x.memory
    bind-memory late y.memory
    ${running("clear c late")}
    destroy y.memory => ${IN_USE.memory}`,
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(OBJECTS_IN_USE_SETUP, { ...PROOFS, ...INVALIDATION, ...SECONDARIES }),
    ...after(DESCRIPTOR_SETS_SETUP, FRAMES),
  },
  testDriver: {
    ...after(OBJECTS_IN_USE_SETUP, ON_THE_TEST_DRIVER),
    ...after(BUFFERS, FLAGS),
    ...after(DEAD_OBJECTS_SETUP, TEST_DRIVER),
  },
};
