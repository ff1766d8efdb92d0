import { after, type Suite } from "../../harness/suite";
import { BAD_INPUT_SETUP } from "../../setups/bad-input";
import { BUFFER_SETUP } from "../../setups/buffer";
import { everyCommand, submitSetup } from "../../setups/submit";

const onTestDriver = (submit: string) => ({
  "a failed call is undone": `${submitSetup(submit)}
    semaphore t timeline=0
    record a flags=one-time executes=s
    ${submit} q b
    ${submit} q a signal=t:1 fence=f returns=OUT_OF_MEMORY
    reset-fence f
    signal t:1
    wait-value t:1
    reset b => vkResetCommandBuffer-commandBuffer-00045
    ${submit} q a fence=f returns=OUT_OF_MEMORY
    ${submit} q a fence=f
    wait f
    record a
    ${submit} q a returns=OUT_OF_MEMORY
    reset-pool p`,
});

export const SCRIPTS: Suite = {
  anyDriver: after(BUFFER_SETUP, {
    "resetting a pending buffer": `
      reset a
      record a
      submit q a
      reset a => vkResetCommandBuffer-commandBuffer-00045
      idle q
      reset a`,
  }),
  testDriver: {
    ...everyCommand(onTestDriver),
    ...after(BAD_INPUT_SETUP, {
      "a fence's handle given out again proves nothing old": `
        submit q a fence=f
        wait f
        destroy f
        fence g signaled
        submit q a
        wait g
        reset a => vkResetCommandBuffer-commandBuffer-00045`,
    }),
    "one device's idleness proves nothing of another": `
      device one
      queue q
      ${BAD_INPUT_SETUP}
      submit q a
      device two
      idle two
      destroy two
      reset a => vkResetCommandBuffer-commandBuffer-00045`,
  },
};
