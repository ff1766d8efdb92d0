import { repeat } from "../../harness/script";
import { after, forEach, type Suite } from "../../harness/suite";
import {
  DISPATCH,
  FINISH,
  NOT_EXECUTABLE,
  SPOILT_SECONDARY,
  recording,
  running,
} from "../../setups/holding";
import { BUFFER_SETUP } from "../../setups/buffer";
import { DESCRIPTOR_SETS_SETUP, ENDS, UPDATES, causeOf } from "../../setups/descriptor-sets";
import { INNER, OBJECTS_IN_USE_SETUP } from "../../setups/objects-in-use";
import { SECONDARY_SETUP } from "../../setups/secondary";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a buffer that is initial or recording": `
      reset a
      ${submit} q a => ${id.notExecutable}
      begin a
      ${submit} q b + a => ${id.notExecutable}`,
    "a one-time buffer a second time": `
      record a flags=one-time
      ${submit} q a
      idle q
      ${submit} q a => ${id.notExecutable}`,
    "a primary whose secondary was reset": `
      record a executes=s
      ${submit} q a
      idle q
      reset s
      ${submit} q a => ${id.notExecutable} ${id.secondaryNotExecutable}`,
    "a primary whose secondary was recorded again, or freed": `
      record a executes=s
      record s
      ${submit} q a => ${id.notExecutable}
      record a executes=s
      free p s
      ${submit} q a => ${id.notExecutable} ~ vkFreeCommandBuffers`,
  });

const INVALIDATION = {
  "a staging buffer destroyed before the submit": `
    ${recording("copy c x y")}
    destroy x
    submit q c => ${NOT_EXECUTABLE} ~ is invalid, because buffer "x" that it uses was destroyed
      ~ made invalid by: vkDestroyBuffer ~ used by: vkCmdCopyBuffer
    submit2 q c => vkQueueSubmit2-commandBuffer-03874 ~ made invalid by: vkDestroyBuffer
    ${running("clear c y")}`,
  "the first use and the first loss are named": `
    ${recording("barrier c on=x\nclear c x\nclear c y")}
    destroy x
    destroy y
    submit q c => ${NOT_EXECUTABLE} ~ buffer "x" that it uses ~ used by: vkCmdPipelineBarrier`,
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
};

const SECONDARIES = {
  "a spoilt secondary is executed": `
    ${INNER}
    destroy x
    begin c
    execute c inner => vkCmdExecuteCommands-pCommandBuffers-00089
      ~ buffer "x" that it uses was destroyed ~ used by: vkCmdFillBuffer
    ${recording("clear inner y", "inner")}
    execute c inner`,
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
};

const ON_THE_TEST_DRIVER = {
  "a failed submit holds nothing": `
    ${recording("clear c x")}
    submit q c returns=OUT_OF_MEMORY
    destroy x
    submit q c => ${NOT_EXECUTABLE}`,
};

const WHILE_IDLE = forEach({ ...UPDATES, ...ENDS }, ({ line, command }) => ({
  "before the submit": `
    ${recording(DISPATCH)}
    ${line}
    submit q c => ${NOT_EXECUTABLE} ${causeOf(command)}
    ${running("")}`,
}));

const AFTERWARDS = forEach(UPDATES, ({ line }) => ({
  "between a wait and a fresh recording": repeat(
    3,
    () => `${running(DISPATCH)}\n${FINISH}\n${line}`,
  ),
}));

const FRAMES = {
  "a set's successor does not mend the recording": `
    ${recording(DISPATCH)}
    reset-sets sets
    allocate-sets sets s,t layout=bindings
    write s 0:storage x + 0:storage x set=t
    submit q c => ${NOT_EXECUTABLE} ~ vkResetDescriptorPool`,
};

const LET_THROUGH = {
  "an invalid buffer that is submitted anyway does not hold what its set was given later": `
    ${recording(DISPATCH)}
    write s 0:storage y
    submit q c allow => ${NOT_EXECUTABLE}
    destroy y
    destroy y.memory`,
};

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(SECONDARY_SETUP, {
      "executing a secondary that is not executable": `
        begin a
        execute a u => vkCmdExecuteCommands-pCommandBuffers-00089
        begin u
        execute a u => vkCmdExecuteCommands-pCommandBuffers-00089
        end u
        execute a u`,
      "another primary takes a secondary that is not simultaneous": `
        record t flags=simultaneous
        record a,b executes=t
        submit q a,b
        idle q
        record a,b executes=s
        submit q b
        idle q
        submit q a => vkQueueSubmit-pCommandBuffers-00070 ~ vkCmdExecuteCommands`,
      "a primary forgets its secondaries when it is recorded again": `
        record a executes=s
        record a executes=t
        free p s
        submit q a`,
    }),
    ...everyCommand(onAnyDriver),
    ...after(OBJECTS_IN_USE_SETUP, { ...INVALIDATION, ...SECONDARIES, ...HANDLES }),
    ...after(DESCRIPTOR_SETS_SETUP, { ...WHILE_IDLE, ...AFTERWARDS, ...FRAMES }),
  },
  testDriver: {
    "a failed end makes the buffer invalid": `${BUFFER_SETUP}
      submit q a
      idle q
      begin a
      end a returns=OUT_OF_MEMORY
      submit q a => vkQueueSubmit-pCommandBuffers-00070 ~ vkEndCommandBuffer
      record a
      submit q a`,
    ...after(OBJECTS_IN_USE_SETUP, ON_THE_TEST_DRIVER),
    ...after(DESCRIPTOR_SETS_SETUP, LET_THROUGH),
  },
};
