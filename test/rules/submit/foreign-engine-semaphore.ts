import { type Suite } from "../../harness/suite";
import { SUBMIT_IDS, everyCommand } from "../../setups/submit";

const onTestDriver = (submit: string, id: typeof SUBMIT_IDS) => ({
  "semaphores that a foreign engine cannot use": `
    device d features=dataGraph
    queue q family=arm
    pool near family=arm engines=default
    pool far family=arm engines=default|foreign
    allocate near a
    allocate far b
    record a,b flags=simultaneous
    semaphore plain,spare
    semaphore suitable exportable=opaque-fd
    semaphore unsuitable exportable=sync-fd
    ${submit} q a signal=plain
    ${submit} q b signal=suitable
    ${submit} q b wait=suitable
    ${submit} q b signal=spare => ${id.foreign}
    ${submit} q b wait=plain => ${id.foreign}
    ${submit} q b signal=unsuitable => ${id.foreign}
    ${submit} q b + a wait=plain`,
});

export const SCRIPTS: Suite = {
  testDriver: everyCommand(onTestDriver),
};
