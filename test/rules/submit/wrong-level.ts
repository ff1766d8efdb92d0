import { after, type Suite } from "../../harness/suite";
import { SECONDARY_SETUP } from "../../setups/secondary";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onAnyDriver = (submit: string, id: typeof SUBMIT_IDS) =>
  after(submitSetup(submit), {
    "a secondary": `
      ${submit} q s => ${id.level}`,
  });

export const SCRIPTS: Suite = {
  anyDriver: {
    ...after(SECONDARY_SETUP, {
      "executing a primary": `
        record b
        begin a
        execute a b => vkCmdExecuteCommands-pCommandBuffers-00088`,
    }),
    ...everyCommand(onAnyDriver),
  },
};
