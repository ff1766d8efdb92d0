import { after, type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "one engine twice": `
        pool r family=arm engines=default,default|foreign
        pool x family=arm engines=default,default => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09918`,
    },
  ),
};
