import { after, forEach, type Suite } from "../../harness/suite";
import { ACQUIRES, SEMAPHORES_AND_QUEUES } from "../../setups/signalling";

const ACQUIRING = forEach(ACQUIRES, ({ acquire, ...ids }) => ({
  "neither a semaphore nor a fence": `
    ${acquire} ${ids.neither}
    ${acquire} signal=s
    ${acquire} gives=1 fence=f
    ${acquire} gives=2 ${ids.neither}
    wait f`,
}));

export const SCRIPTS: Suite = {
  testDriver: after(SEMAPHORES_AND_QUEUES, ACQUIRING),
};
