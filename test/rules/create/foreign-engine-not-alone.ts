import { after, type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "a foreign QCOM engine in company": `
        pool r family=qcom-foreign engines=qcom-compute|foreign
        pool x family=qcom-foreign engines=neural|foreign,qcom-compute|foreign => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11843`,
    },
  ),
};
