// queue-shared-by-threads.test.ts has every pair of calls.
import type { Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "a submit while another thread submits": `
      queue other index=1
      worker: submit q - hold
      submit other -
      submit q - => UNASSIGNED-Threading-MultipleThreads-Write ~ worker
      release
      submit q -`,
  },
};
