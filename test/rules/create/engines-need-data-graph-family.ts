import { after, type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  anyDriver: {
    "engines on a driver that has no data graphs": `
      device d gpu=no-data-graph
      pool p
      pool x engines=default => VkCommandPoolCreateInfo-pNext-09908 VkDataGraphProcessingEngineCreateInfoARM-dataGraph-09953`,
  },
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "engines on a family without data graphs": `
        pool x family=compute engines=default => VkCommandPoolCreateInfo-pNext-09908 VkCommandPoolCreateInfo-pNext-09909`,
    },
  ),
};
