import { after, forEach, type Suite } from "../../harness/suite";
import {
  DISPATCH,
  FINISH,
  IN_USE,
  NOT_EXECUTABLE,
  SPOILT_SECONDARY,
  kernel,
  recording,
  running,
} from "../../setups/holding";
import {
  BUFFERS,
  DESCRIPTOR_SETS_SETUP,
  ENDS,
  UPDATES,
  causeOf,
} from "../../setups/descriptor-sets";

const UPDATED = `=> ${IN_USE.updatedSet}`;

const WHILE_PENDING = forEach({ ...UPDATES, ...ENDS }, ({ line, command, inUse }) => ({
  "while pending, and after a wait": `
    ${running(DISPATCH)}
    ${line} => ${inUse} while pending work uses it
      ~ used by: vkCmdBindDescriptorSets ~ pending since: vkQueueSubmit
    ${FINISH}
    ${line}
    submit q c => ${NOT_EXECUTABLE} ${causeOf(command)}`,
}));

const FRAMES = {
  "an update with no wait": `
    ${running(DISPATCH)}
    write s 0:storage y ${UPDATED} ~ descriptor set "s" updated while pending work uses it
    free-sets sets s => ${IN_USE.freedSet}`,
  "another set of the same pool may change": `
    ${running(DISPATCH)}
    write t 0:storage x
    copy-set s t
    free-sets sets t,null
    allocate-sets sets later layout=bindings
    ${FINISH}
    submit q c`,
  "another pool may be reset and destroyed": `
    descriptor-pool spare
    allocate-sets spare idle layout=bindings
    ${running(DISPATCH)}
    reset-sets spare
    destroy spare
    ${FINISH}
    submit q c`,
  "a refused write changes nothing": `
    ${running(DISPATCH)}
    write s 0:storage y ${UPDATED}
    ${FINISH}
    submit q c
    destroy y
    destroy x => ${IN_USE.buffer}`,
};

/** The Khronos layer lets some of these through, and lavapipe would then run on freed memory. */
const UNSEEN_BY_PEER = {
  ...WHILE_PENDING,
  "a set that another has replaced is still held": `
    ${running("bind-sets c layout s\nbind-sets c layout t")}
    write s 0:storage y ${UPDATED}`,
  "a set that a secondary binds": `
    ${recording("bind-pipeline inner kernel\nbind-sets inner layout s\ndispatch inner", "inner")}
    ${running("execute c inner")}
    write s 0:storage y ${UPDATED}
    reset-sets sets => ${IN_USE.resetPool}
    destroy x => ${IN_USE.buffer}
    ${FINISH}
    worker: write s 0:storage y
    submit q c => ${SPOILT_SECONDARY} ~ vkUpdateDescriptorSets`,
};

const INLINE_BLOCKS = {
  "an inline block is held like any binding, unless it is update-after-bind": `
    ${kernel("inline*16,inline*16/after-bind", "uses=0:inline,1:inline", "inline after-bind")}
    write s 0:inline - count=16 + 1:inline - count=16
    ${running(DISPATCH)}
    write s 0:inline - count=4 element=12 ${UPDATED}
    write s 1:inline - count=16
    ${FINISH}
    submit q c`,
};

/** Lavapipe lacks descriptor indexing. */
const FLAGS = {
  ...forEach(
    { "update-after-bind": "after-bind", "unused-while-pending": "while-pending" },
    (flag) => {
      const setup = `
        ${kernel(`storage,storage/${flag},storage/${flag},storage`, "uses=0:storage", "after-bind")}
        write s 0:storage x`;
      return after(setup, {
        "the binding may be written at any time": `
          begin c
          ${DISPATCH}
          write s 1:storage x
          end c
          write s 1:storage y
          submit q c fence=f
          write s 1:storage x,y
          copy-set s s to=2
          template form bindings 1:storage
          write s 1:storage y template=form
          ${FINISH}
          submit q c`,
        "its neighbours may not": `
          ${running(DISPATCH)}
          write s 1:storage y
          write s 0:storage y ${UPDATED}
          write s 1:storage y + 3:storage y ${UPDATED}
          copy-set s s from=1 to=3 ${UPDATED}
          template form bindings 1:storage,3:storage
          write s 1:storage y + 3:storage y template=form ${UPDATED}`,
      });
    },
  ),
  "a partially bound binding may not be written": `
    ${kernel("storage/partial", "uses=storage")}
    ${running(DISPATCH)}
    write s storage x ${UPDATED}`,
  "a count of 0 updates nothing": `
    ${kernel("storage", "uses=storage")}
    write s storage x
    ${running(DISPATCH)}
    write s storage y count=0
    copy-set t s count=0
    destroy y
    ${FINISH}
    submit q c`,
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(DESCRIPTOR_SETS_SETUP, FRAMES),
    ...after(BUFFERS, INLINE_BLOCKS),
  },
  testDriver: { ...after(DESCRIPTOR_SETS_SETUP, UNSEEN_BY_PEER), ...after(BUFFERS, FLAGS) },
};
