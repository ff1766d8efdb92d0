import { after, type Suite } from "../../harness/suite";
import { BAD_INPUT_SETUP } from "../../setups/bad-input";
import { POOL_SETUP } from "../../setups/pool";
import { SECONDARY_SETUP } from "../../setups/secondary";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a freed buffer": `
      free p b
      ${submit} q a,b => ${id.handle}
      ${submit} q a`,
  });

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(POOL_SETUP, {
      "allocating from no pool": `
        allocate null x => VkCommandBufferAllocateInfo-commandPool-parameter
        allocate garbage x => VkCommandBufferAllocateInfo-commandPool-parameter`,
      "freeing into no pool": `
        allocate p b
        free p b
        free garbage a => vkFreeCommandBuffers-commandPool-parameter`,
      "a pool that never was": `
        reset-pool p
        trim p
        destroy null
        reset-pool null => vkResetCommandPool-commandPool-parameter
        reset-pool garbage => vkResetCommandPool-commandPool-parameter
        trim garbage => vkTrimCommandPool-commandPool-parameter
        destroy garbage => vkDestroyCommandPool-commandPool-parameter`,
    }),
    "a pool of another device": `
      device one
      pool p
      allocate p a,b
      reset-pool p
      trim p
      free p b
      device two
      reset-pool p device=two => vkResetCommandPool-commandPool-parent
      trim p device=two => vkTrimCommandPool-commandPool-parent
      free p null device=two => vkFreeCommandBuffers-commandPool-parent
      destroy p device=two => vkDestroyCommandPool-commandPool-parent
      allocate p x device=two => VkCommandBufferAllocateInfo-commandPool-parameter
      free p a`,
    "executing a secondary of another device": `
      device one
      ${SECONDARY_SETUP}
      begin a
      device two
      pool r
      allocate r w level=secondary
      record w
      execute a w => vkCmdExecuteCommands-commonparent`,
    ...after(SECONDARY_SETUP, {
      "executing a freed secondary": `
        free p t
        begin a
        execute a s,t => vkCmdExecuteCommands-pCommandBuffers-parameter
        execute a s`,
    }),
    ...everyCommand(onAnyDriver),
    ...after(BAD_INPUT_SETUP, {
      "a buffer freed twice": `
        free p a
        free p a => vkFreeCommandBuffers-pCommandBuffers-00048`,
      "a pool after its destruction": `
        reset-pool p
        trim p
        destroy p
        destroy p => vkDestroyCommandPool-commandPool-parameter
        reset-pool p => vkResetCommandPool-commandPool-parameter
        trim p => vkTrimCommandPool-commandPool-parameter
        allocate p x => VkCommandBufferAllocateInfo-commandPool-parameter
        free p null => vkFreeCommandBuffers-commandPool-parameter`,
      "a buffer after its pool's destruction": `
        submit q a
        idle q
        destroy p
        submit q a => VkSubmitInfo-pCommandBuffers-parameter`,
    }),
  },
  testDriver: {
    "a failed creation leaves no pool behind": `
      pool p returns=OUT_OF_MEMORY
      destroy d`,
    "a failed allocation leaves no buffers behind": `
      pool p
      allocate p a
      free p a
      allocate p x returns=OUT_OF_MEMORY
      free p a => vkFreeCommandBuffers-pCommandBuffers-00048`,
    ...after(BAD_INPUT_SETUP, {
      "a freed buffer as the first parameter": `
        reset a
        begin a
        barrier a
        free p a
        barrier a => vkCmdPipelineBarrier-commandBuffer-parameter
        execute a s => vkCmdExecuteCommands-commandBuffer-parameter
        end a => vkEndCommandBuffer-commandBuffer-parameter
        begin a => vkBeginCommandBuffer-commandBuffer-parameter
        reset a => vkResetCommandBuffer-commandBuffer-parameter`,
      "a recording buffer after its pool's destruction": `
        begin a
        barrier a
        destroy p
        barrier a => vkCmdPipelineBarrier-commandBuffer-parameter`,
      "handles that never were": `
        free p garbage => vkFreeCommandBuffers-pCommandBuffers-00048
        begin a
        execute a garbage => vkCmdExecuteCommands-pCommandBuffers-parameter
        execute a null => vkCmdExecuteCommands-pCommandBuffers-parameter`,
    }),
    "a buffer of another device, in another instance": `
      instance first
      device one
      ${BAD_INPUT_SETUP}
      instance second
      device two
      queue q
      pool r
      submit q a => VkSubmitInfo-pCommandBuffers-parameter
      free r a => vkFreeCommandBuffers-pCommandBuffers-parent
      reset-pool p device=two => vkResetCommandPool-commandPool-parent`,
  },
};
