import { after, type Suite } from "../../harness/suite";
import { BAD_INPUT_SETUP } from "../../setups/bad-input";
import { BUFFER_SETUP } from "../../setups/buffer";
import { POOL_SETUP } from "../../setups/pool";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "no batches": `
      ${submit} q - batches=0 info=null
      ${submit} q a info=null => ${id.batches}`,
    "no array of buffers": `
      ${submit} q - array=null
      ${submit} q a array=null => ${id.array}`,
  });

export const SCRIPTS: Suite = {
  anyDriver: {
    "no create info": `
      pool p
      pool x info=null => vkCreateCommandPool-pCreateInfo-parameter`,
    "nowhere to put the pool": `
      pool p
      pool x out=null => vkCreateCommandPool-pCommandPool-parameter`,
    ...after(POOL_SETUP, {
      "no allocate info": `
        allocate p x info=null => vkAllocateCommandBuffers-pAllocateInfo-parameter`,
      "nowhere to put the buffers": `
        allocate p x out=null => vkAllocateCommandBuffers-pCommandBuffers-parameter`,
      "freeing from no array": `
        free p a,null
        free p a array=null => vkFreeCommandBuffers-pCommandBuffers-00048`,
    }),
    ...after(BUFFER_SETUP, {
      "a secondary with no inheritance": `
        record a inheritance=null
        begin s inheritance=null => vkBeginCommandBuffer-commandBuffer-00051`,
      "no begin info": `
        begin a info=null => vkBeginCommandBuffer-pBeginInfo-parameter`,
    }),
    ...everyCommand(onAnyDriver),
    ...after(BAD_INPUT_SETUP, {
      "a primary's inheritance info is never read": `
        record a inheritance=garbage
        record a inheritanceType=0 inheritanceChain=garbage`,
    }),
  },
  testDriver: {
    "an unreadable allocator": `
      pool p allocator=host
      pool x allocator=garbage => vkCreateCommandPool-pAllocator-parameter`,
    ...after(BAD_INPUT_SETUP, {
      "unreadable structures": `
        pool x info=garbage => vkCreateCommandPool-pCreateInfo-parameter
        allocate p x info=garbage => vkAllocateCommandBuffers-pAllocateInfo-parameter
        begin a info=garbage => vkBeginCommandBuffer-pBeginInfo-parameter
        begin s inheritance=garbage => vkBeginCommandBuffer-commandBuffer-00051`,
      "unreadable arrays and absurd counts": `
        free p a array=garbage => vkFreeCommandBuffers-pCommandBuffers-00048
        free p a count=0xffffffff => vkFreeCommandBuffers-pCommandBuffers-00048
        allocate p x count=0xffffffff => vkAllocateCommandBuffers-pCommandBuffers-parameter
        begin a
        execute a s array=garbage => vkCmdExecuteCommands-pCommandBuffers-parameter
        execute a s count=0xffffffff => vkCmdExecuteCommands-pCommandBuffers-parameter`,
    }),
  },
};
