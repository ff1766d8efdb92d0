import { type Suite } from "../../harness/suite";
import { SUBMIT_IDS, everyCommand, submitSetup } from "../../setups/submit";

const onTestDriver = (submit: string, id: typeof SUBMIT_IDS) => ({
  "protected and unprotected work": `
    device d features=protectedMemory protected-queues
    queue q
    queue guarded protected
    ${submitSetup(submit)}
    pool secret flags=protected
    allocate secret c
    record c
    ${submit} guarded c protected=1
    ${submit} guarded a protected=0
    idle guarded
    ${submit} q c protected=1 => ${id.queueUnprotected}
    ${submit} guarded c => ${id.bufferProtected}
    ${submit} guarded c protected=0 => ${id.bufferProtected}
    ${submit} guarded c,a protected=1 => ${id.bufferUnprotected}`,
});

export const SCRIPTS: Suite = {
  testDriver: everyCommand(onTestDriver),
};
