import { after, type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: after(
    `device d features=dataGraph,dataGraphModel
       pool p family=arm engines=default`,
    {
      "a family with foreign QCOM engines": `
        pool r family=qcom
        pool s family=qcom-foreign engines=neural|foreign
        pool x family=qcom-foreign => VkCommandPoolCreateInfo-queueFamilyIndex-11830
        pool x family=qcom-foreign engines=neural => VkCommandPoolCreateInfo-queueFamilyIndex-11830 VkCommandPoolCreateInfo-pNext-09909`,
    },
  ),
};
