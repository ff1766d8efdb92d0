import { after, type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";

export const SCRIPTS: Suite = {
  testDriver: after(
    `device d features=nestedCommandBuffer
       queue q
       ${SECONDARY_SETUP}`,
    {
      // The test driver allows two levels.
      "nesting too deep": `
        record t executes=s
        record u executes=t
        record a executes=u
        begin v
        execute v u => vkCmdExecuteCommands-nestedCommandBuffer-09376`,
    },
  ),
};
