import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "secondaries on a family that cannot execute them": `
      pool p family=transfer
      allocate p s level=secondary
      pool r family=decode
      allocate r a
      allocate r x level=secondary => VkCommandBufferAllocateInfo-level-09660`,
  },
};
