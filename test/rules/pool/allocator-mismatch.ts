import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "an allocator at creation only": `
      pool p allocator=host
      destroy p allocator=host
      pool r allocator=host
      destroy r => vkDestroyCommandPool-commandPool-00042`,
    "an allocator at destruction only": `
      pool p
      destroy p
      pool r
      destroy r allocator=host => vkDestroyCommandPool-commandPool-00043`,
  },
};
