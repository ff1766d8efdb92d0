// Submission by each of its three commands, and the fences that go with it.
import { type Suite } from "../../harness/suite";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onTestDriver = (submit: string, id: typeof SUBMIT_IDS) => ({
  "unreadable arrays and absurd counts": `${submitSetup(submit)}
    ${submit} q a info=garbage => ${id.batches}
    ${submit} q a batches=0xffffffff => ${id.batches}
    ${submit} q a array=garbage => ${id.array}
    ${submit} q a count=0xffffffff => ${id.array}
    ${submit} q null => ${id.handle}
    ${submit} q garbage => ${id.handle}`,
});

export const SUBMIT: Suite = {
  testDriver: everyCommand(onTestDriver),
};
