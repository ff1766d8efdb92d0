// A bound set is held from the bind: freeing it, resetting its pool and updating it.
import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  CANNOT_END,
  DEVICE,
  DISPATCH,
  FINISH,
  IN_USE,
  NOT_EXECUTABLE,
  SPOILT_SECONDARY,
  kernel,
  recording,
  running,
} from "./holding";

const BUFFERS = `
  ${DEVICE}
  buffer x,y named`;

/** The shader uses binding 0 alone. Includes a legal round, from which the shim learns. */
const SETUP = `
  ${BUFFERS}
  ${kernel("storage,storage", "uses=0:storage")}
  template form bindings 0:storage
  write s 0:storage x,x
  write t 0:storage y,y
  ${running(DISPATCH)}
  ${FINISH}
  write s 0:storage x`;

const UPDATED = `=> ${IN_USE.updatedSet}`;

const update = (line: string, command = "vkUpdateDescriptorSets") => ({
  line,
  command,
  inUse: `${IN_USE.updatedSet} ~ "s" updated`,
});

const UPDATES = {
  "a write": update("write s 0:storage y"),
  "a write of the same buffer": update("write s 0:storage x"),
  "a write to a binding that no shader uses": update("write s 1:storage y"),
  "the second write of a call": update("write t 0:storage x + 0:storage y set=s"),
  "a copy": update("copy-set t s"),
  "a template": update("write s 0:storage y template=form", "vkUpdateDescriptorSetWithTemplate"),
  "a template, under the KHR alias": update(
    "write s 0:storage y template=form khr",
    "vkUpdateDescriptorSetWithTemplate",
  ),
};

const ENDS = {
  "a free": {
    line: "free-sets sets t,s",
    command: "vkFreeDescriptorSets",
    inUse: `${IN_USE.freedSet} ~ "s" freed`,
  },
  "a reset of the pool": {
    line: "reset-sets sets",
    command: "vkResetDescriptorPool",
    inUse: `${IN_USE.resetPool} ~ "sets" reset`,
  },
  "destroying the pool": {
    line: "destroy sets",
    command: "vkDestroyDescriptorPool",
    inUse: `${IN_USE.descriptorPool} ~ "sets" destroyed`,
  },
};

const causeOf = (command: string) =>
  `~ made invalid by: ${command} ~ used by: vkCmdBindDescriptorSets`;

const WHILE_PENDING = forEach({ ...UPDATES, ...ENDS }, ({ line, command, inUse }) => ({
  "while pending, and after a wait": `
      ${running(DISPATCH)}
      ${line} => ${inUse} while pending work uses it
        ~ used by: vkCmdBindDescriptorSets ~ pending since: vkQueueSubmit
      ${FINISH}
      ${line}
      submit q c => ${NOT_EXECUTABLE} ${causeOf(command)}`,
}));

const WHILE_IDLE = forEach({ ...UPDATES, ...ENDS }, ({ line, command }) => ({
  "before the submit": `
      ${recording(DISPATCH)}
      ${line}
      submit q c => ${NOT_EXECUTABLE} ${causeOf(command)}
      ${running("")}`,
  "after the bind alone": `
      begin c
      bind-sets c layout s
      ${line}
      end c => ${CANNOT_END} ${causeOf(command)}`,
}));

const DEAD_SET = "vkCmdBindDescriptorSets-pDescriptorSets-parameter";

const AFTERWARDS = {
  ...forEach(UPDATES, ({ line }) => ({
    "between a wait and a fresh recording": repeat(
      3,
      () => `${running(DISPATCH)}\n${FINISH}\n${line}`,
    ),
  })),
  ...forEach(ENDS, ({ line }) => ({
    "before the bind": `
      ${line}
      begin c
      bind-sets c layout s => ${DEAD_SET}`,
  })),
};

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
  "a set may be written between begin and bind": `
    begin c
    write s 0:storage y
    ${DISPATCH}
    end c
    submit q c
    destroy x
    destroy y => ${IN_USE.buffer}`,
  "a refused write changes nothing": `
    ${running(DISPATCH)}
    write s 0:storage y ${UPDATED}
    ${FINISH}
    submit q c
    destroy y
    destroy x => ${IN_USE.buffer}`,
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
  "a set's successor does not mend the recording": `
    ${recording(DISPATCH)}
    reset-sets sets
    allocate-sets sets s,t layout=bindings
    write s 0:storage x + 0:storage x set=t
    submit q c => ${NOT_EXECUTABLE} ~ vkResetDescriptorPool`,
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

const LET_THROUGH = {
  "an invalid buffer that is submitted anyway does not hold what its set was given later": `
    ${recording(DISPATCH)}
    write s 0:storage y
    submit q c allow => ${NOT_EXECUTABLE}
    destroy y
    destroy y.memory`,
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
        "its set may not be freed": `
        ${running(DISPATCH)}
        write s 1:storage y
        free-sets sets s => ${IN_USE.freedSet}`,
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

export const DESCRIPTOR_SETS: Suite = {
  anyDriver: {
    ...after(SETUP, { ...WHILE_IDLE, ...AFTERWARDS, ...FRAMES }),
    ...after(BUFFERS, INLINE_BLOCKS),
  },
  testDriver: { ...after(SETUP, { ...UNSEEN_BY_PEER, ...LET_THROUGH }), ...after(BUFFERS, FLAGS) },
};
