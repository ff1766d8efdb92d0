import { type Suite } from "../../harness/suite";

export const SCRIPTS: Suite = {
  testDriver: {
    "engines without dataGraph": `
      device with features=dataGraph
      pool p family=arm engines=default
      device without features=dataGraphShaderModule
      pool r family=arm
      pool x family=arm engines=default => VkDataGraphProcessingEngineCreateInfoARM-dataGraph-09953`,
    "QCOM engines without dataGraphModel": `
      device with features=dataGraph,dataGraphModel
      pool p family=qcom engines=neural
      device without features=dataGraph
      pool x family=qcom engines=neural => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11844
      pool x family=qcom engines=qcom-compute => VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11844`,
  },
};
