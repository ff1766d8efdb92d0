// vkCreateCommandPool.
import { after, type Suite } from "../../harness/suite";

export const CREATE: Suite = {
  anyDriver: {
    "everything wrong with a pool at once": `
      pool p
      pool x sType=0 flags=protected|0x80 family=40 chain=fence-info
        => VkCommandPoolCreateInfo-sType-sType VkCommandPoolCreateInfo-flags-parameter VkCommandPoolCreateInfo-flags-02860 VkCommandPoolCreateInfo-pNext-pNext vkCreateCommandPool-queueFamilyIndex-01937`,
  },
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "an undefined engine type": `
        pool x family=arm engines=77 => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09956 VkCommandPoolCreateInfo-pNext-09909`,
      "an engine list that is empty or unreadable": `
        pool x family=arm engines=default engineCount=0 => VkDataGraphProcessingEngineCreateInfoARM-processingEngineCount-arraylength
        pool x family=arm engines=default pEngines=null => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter
        pool x family=arm engines=default pEngines=garbage => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter
        pool x family=arm engines=default engineCount=0xffffffff => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-parameter`,
      "an engine list with the wrong sType": `
        pool x family=arm engines=default enginesType=0 => VkDataGraphProcessingEngineCreateInfoARM-sType-sType VkCommandPoolCreateInfo-pNext-pNext
        pool x family=arm chain=fence-info => VkCommandPoolCreateInfo-pNext-pNext`,
    },
  ),
};
