import { after, type Suite } from "../../harness/suite";
import { BAD_INPUT_SETUP } from "../../setups/bad-input";
import { BUFFER_SETUP } from "../../setups/buffer";

export const SCRIPTS: Suite = {
  anyDriver: {
    "a stranger in a pool's chain": `
      pool p
      pool x chain=fence-info => VkCommandPoolCreateInfo-pNext-pNext ~ FENCE_CREATE_INFO
      pool x chain=unknown => VkCommandPoolCreateInfo-pNext-pNext`,
    ...after(BUFFER_SETUP, {
      "a begin info's chain": `
        record a chain=device-group
        begin a chain=fence-info => VkCommandBufferBeginInfo-pNext-pNext
        begin a chain=device-group,device-group => VkCommandBufferBeginInfo-sType-unique`,
    }),
  },
  testDriver: {
    "a stranger that looks like an engine list, on a device without the extension": `
      device d gpu=no-data-graph
      pool p
      pool x engines=default enginesType=fence-info => VkCommandPoolCreateInfo-pNext-pNext`,
    ...after(
      `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
      {
        "two engine lists": `
          pool x family=arm chain=engines,engines => VkCommandPoolCreateInfo-sType-unique`,
      },
    ),
    ...after(BAD_INPUT_SETUP, {
      "unreadable chains": `
        pool x chain=garbage => VkCommandPoolCreateInfo-pNext-pNext
        allocate p x chain=garbage => VkCommandBufferAllocateInfo-pNext-pNext
        begin a chain=garbage => VkCommandBufferBeginInfo-pNext-pNext
        begin a chain=device-group,garbage => VkCommandBufferBeginInfo-pNext-pNext
        begin s inheritanceChain=garbage => VkCommandBufferInheritanceInfo-pNext-pNext`,
      "cyclic chains": `
        pool x chain=fence-info,cycle => VkCommandPoolCreateInfo-pNext-pNext
        begin a chain=device-group,cycle => VkCommandBufferBeginInfo-pNext-pNext
        begin s inheritanceChain=conditional,rendering,cycle => VkCommandBufferInheritanceInfo-pNext-pNext`,
    }),
  },
};
