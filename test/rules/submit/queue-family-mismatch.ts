import { type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onTestDriver = (submit: string, id: typeof SUBMIT_IDS) => ({
  "a queue of another family": `${submitSetup(submit)}
    queue sibling index=1
    queue other family=compute
    ${submit} sibling b
    ${submit} other a => ${id.family}`,
});

export const SCRIPTS: Suite = {
  testDriver: {
    "a secondary of another family": `${SECONDARY_SETUP}
      pool r family=compute
      allocate r w level=secondary
      record w
      begin a
      execute a w => vkCmdExecuteCommands-pCommandBuffers-00094`,
    ...everyCommand(onTestDriver),
  },
};
