// The values of timeline semaphores, and calls that take only one type of semaphore.
import { after, forEach, type Suite } from "../../harness/suite";
import { SEMAPHORES_AND_QUEUES } from "../../setups/signalling";

export const TIMELINES: Suite = {
  testDriver: after(
    SEMAPHORES_AND_QUEUES,
    forEach(
      {
        "a later submit": "submit q - fence=f\nwait f",
        "a later bind": "bind-sparse q fence=f\nwait f",
        "a later bind's lower signal": "bind-sparse q signal=t:2\nwait-value t:2",
      },
      (overtaking) => ({
        "it may finish before a sparse bind's signal": `
          bind-sparse q wait=u:1 signal=t:10
          ${overtaking}
          signal t:5
          submit q1 - signal=t:6
          wait-value t:6
          signal u:1`,
      }),
    ),
  ),
};
