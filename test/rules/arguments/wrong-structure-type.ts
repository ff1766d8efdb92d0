import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "a pool's sType": `
      pool p
      pool x sType=fence-info => VkCommandPoolCreateInfo-sType-sType
      pool x sType=0 => VkCommandPoolCreateInfo-sType-sType`,
  },
};
