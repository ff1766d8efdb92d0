import { after, forEach, type Suite } from "../../harness/suite";
import { CANNOT_END } from "../../setups/holding";
import { stage } from "../../setups/scoping";
import { BUFFER_SETUP } from "../../setups/buffer";
import { DESCRIPTOR_SETS_SETUP, ENDS, UPDATES, causeOf } from "../../setups/descriptor-sets";
import { INNER, OBJECTS_IN_USE_SETUP } from "../../setups/objects-in-use";
import { SECONDARY_SETUP } from "../../setups/secondary";

const INVALIDATION = {
  "the next command finds the buffer invalid": `
    begin c
    clear c x
    clear c y
    destroy x
    clear c y => vkCmdFillBuffer-commandBuffer-recording ~ buffer "x" that it uses was destroyed
    barrier c => vkCmdPipelineBarrier-commandBuffer-recording`,
  "a destroy on another thread": `
    begin c
    clear c x
    worker: destroy x
    end c => ${CANNOT_END} ~ "worker"`,
};

const SECONDARIES = {
  "a spoilt secondary spoils its recording primary": `
    ${INNER}
    begin c
    execute c inner
    destroy x
    end c => ${CANNOT_END} ~ "x" ~ vkDestroyBuffer`,
};

const WHILE_IDLE = forEach({ ...UPDATES, ...ENDS }, ({ line, command }) => ({
  "after the bind alone": `
    begin c
    bind-sets c layout s
    ${line}
    end c => ${CANNOT_END} ${causeOf(command)}`,
}));

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(BUFFER_SETUP, {
      "ending a buffer that is not recording": `
        end a => vkEndCommandBuffer-commandBuffer-00059
        reset a
        end a => vkEndCommandBuffer-commandBuffer-00059
        begin a
        reset-pool p
        end a => vkEndCommandBuffer-commandBuffer-00059
        record a
        submit q a
        end a => vkEndCommandBuffer-commandBuffer-00059`,
      "a command after the recording has stopped, in each way": `
        begin a
        barrier a
        end a
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        barrier a
        reset a
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        barrier a
        reset-pool p
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording
        begin a
        reset-pool p
        barrier a => vkCmdPipelineBarrier-commandBuffer-recording`,
    }),
    ...after(SECONDARY_SETUP, {
      "a primary that turns invalid while recording cannot be ended": `
        begin a
        execute a s
        reset s
        end a => vkEndCommandBuffer-commandBuffer-00059`,
    }),
    ...after(OBJECTS_IN_USE_SETUP, { ...INVALIDATION, ...SECONDARIES }),
    ...after(DESCRIPTOR_SETS_SETUP, WHILE_IDLE),
  },
  testDriver: {
    "a failed begin does not start the recording": `${BUFFER_SETUP}
      reset a
      begin a returns=OUT_OF_MEMORY
      barrier a => vkCmdPipelineBarrier-commandBuffer-recording
      record a`,
    ...after(`${stage()}\nbegin c`, {
      "a begin in a buffer that is not recording opens nothing": `
        begin-rendering a target.view => vkCmdBeginRendering-commandBuffer-recording
        record a`,
    }),
  },
};
