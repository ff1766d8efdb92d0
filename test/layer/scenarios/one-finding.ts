// One mistake draws one finding, and not also those that merely follow from it.
import { after, forEach, type Suite } from "../../harness/suite";

const SETUP = `
  pool p flags=reset
  pool r flags=reset
  allocate p a,b
  allocate r s level=secondary
  record s
  record a executes=s
  record a,b`;

const NOT_RECORDING = "=> vkCmdExecuteCommands-commandBuffer-recording";
const IS_PRIMARY = "=> vkCmdExecuteCommands-pCommandBuffers-00088";
const BAD_QUERY_FLAGS = "=> VkCommandBufferInheritanceInfo-queryFlags-00057";

export const ONE_FINDING: Suite = {
  testDriver: {
    ...after(SETUP, {
      ...forEach(
        { "recorded again": "", reset: "reset s", "reset with its pool": "reset-pool r" },
        (discard) => ({
          "a secondary is executed again by the primary that it made invalid": `
            begin a
            execute a s
            ${discard}
            record s
            execute a s ${NOT_RECORDING}
            begin a
            execute a s
            execute a s => vkCmdExecuteCommands-pCommandBuffers-00092`,
        }),
      ),
      "a secondary is executed again by a primary that has ended": `
        record a executes=s
        execute a s ${NOT_RECORDING}`,
      "a primary is submitted whose secondary has since been used up elsewhere": `
        record b executes=s
        record s flags=one-time
        record a executes=s
        submit q a
        idle q
        submit q b => vkQueueSubmit-pCommandBuffers-00070`,
      "a free after the pool's destruction": `
        destroy p
        free p a => vkFreeCommandBuffers-commandPool-parameter
        free p a,b => vkFreeCommandBuffers-commandPool-parameter
        free r a => vkFreeCommandBuffers-pCommandBuffers-00048`,
      ...forEach(
        {
          initial: "reset b",
          recording: "begin b",
          executable: "",
          pending: "submit q b",
          invalid: "record b flags=one-time\nsubmit q b\nidle q",
        },
        (enter) => ({
          "a primary is executed": `
            ${enter}
            begin a
            execute a b ${IS_PRIMARY}
            execute a s,b ${IS_PRIMARY}`,
        }),
      ),
      "a primary executes itself, or another one twice": `
        begin a
        execute a a ${IS_PRIMARY}
        execute a b,b ${IS_PRIMARY}
        execute a b allow ${IS_PRIMARY}
        execute a b ${IS_PRIMARY}`,
    }),
    "undefined query flags that include the precise bit": `
      device d features=inheritedQueries
      ${SETUP}
      begin s queryFlags=precise|2 ${BAD_QUERY_FLAGS}
      begin s occlusion=1 queryFlags=0xffffffff ${BAD_QUERY_FLAGS}
      begin s occlusion=1 queryFlags=precise => vkBeginCommandBuffer-commandBuffer-00052`,
    "a free through a pool of another device": `
      device one
      ${SETUP}
      device two
      pool own
      allocate own c
      free p a,b device=two => vkFreeCommandBuffers-commandPool-parent
      free p c device=two => vkFreeCommandBuffers-commandPool-parent
      free own a => vkFreeCommandBuffers-pCommandBuffers-parent
      free p a,b`,
  },
};
