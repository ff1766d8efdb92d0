// test/layer/record.test.ts tries every command on every family.
import type { Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "a compute command on a transfer family": `
      pool p family=compute
      pool r family=transfer
      allocate p a
      allocate r b
      begin a
      begin b
      cmd a vkCmdDispatchBase
      cmd b vkCmdDispatchBase => vkCmdDispatchBase-commandBuffer-cmdpool`,
  },
};
