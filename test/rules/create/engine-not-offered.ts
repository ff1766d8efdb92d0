import { after, type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "an engine that the family does not report": `
        pool r family=qcom engines=neural,qcom-compute
        pool x family=arm engines=neural => VkCommandPoolCreateInfo-pNext-09909
        pool x family=qcom engines=neural,default => VkCommandPoolCreateInfo-pNext-09909
        pool x family=qcom engines=neural|foreign => VkCommandPoolCreateInfo-pNext-09909`,
    },
  ),
};
