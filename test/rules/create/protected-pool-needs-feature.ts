import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "a protected pool without the feature": `
      pool p flags=transient
      pool x flags=protected => VkCommandPoolCreateInfo-flags-02860 ~ protectedMemory`,
  },
  testDriver: {
    "protectedMemory by either structure, and on that device only": `
      device own features=protectedMemory
      pool p flags=protected
      device core features=vulkan11.protectedMemory features2
      pool r flags=protected
      device other features=vulkan11.multiview
      pool x flags=protected => VkCommandPoolCreateInfo-flags-02860
      pool s flags=protected device=own`,
  },
};
