import { after, type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";

export const SCRIPTS: Suite = {
  anyDriver: after(SECONDARY_SETUP, {
    "nesting without the feature": `
      begin u
      execute u s => vkCmdExecuteCommands-commandBuffer-09375`,
  }),
  testDriver: {
    ...after(
      `device d features=nestedCommandBuffer
       queue q
       ${SECONDARY_SETUP}`,
      {
        "nesting inside a render pass without the feature": `
          record u executes=t
          render-pass pass
          record s flags=continue pass=pass
          begin v flags=continue pass=pass
          execute v s => vkCmdExecuteCommands-nestedCommandBufferRendering-09377`,
        "nesting a simultaneous secondary without the feature": `
          record u executes=t
          record s flags=simultaneous
          begin v
          execute v s => vkCmdExecuteCommands-nestedCommandBufferSimultaneousUse-09378`,
      },
    ),
    "nesting with every feature": `
      device d features=nestedCommandBuffer,nestedCommandBufferRendering,nestedCommandBufferSimultaneousUse
      ${SECONDARY_SETUP}
      render-pass pass
      record s flags=simultaneous|continue pass=pass
      record u flags=continue pass=pass executes=s`,
  },
};
