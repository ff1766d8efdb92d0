import { defineRule } from "../../src";
import { missingFeature } from "../shared/features";
import {
  ENGINE_INFO,
  ENGINE_LIST_AT,
  engineAt,
  enginesOf,
  isQcom,
  showEngine,
} from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

const DATA_GRAPH = "VUID-VkDataGraphProcessingEngineCreateInfoARM-dataGraph-09953";
const MODEL = "VUID-VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11844";

export default defineRule({
  name: "engine-needs-feature",
  ids: [DATA_GRAPH, MODEL],
  summary: "processing engines on a device without the data-graph features",
  explanation: "Any engine list needs `dataGraph`. A QCOM engine needs `dataGraphModel` as well.",
  help: "enable the feature when creating the device",
  when: { vkCreateCommandPool: mayListEngines },
  vkCreateCommandPool(call, report) {
    const { device } = call;
    if (call.createInfo?.engineList && !device.features.has("dataGraph")) {
      report({
        id: DATA_GRAPH,
        at: ENGINE_LIST_AT,
        message: `pCreateInfo->pNext includes ${ENGINE_INFO}, but data graphs are not enabled`,
        ...missingFeature(device, "dataGraph", "leave the engine list out"),
      });
    }
    enginesOf(call).forEach((engine, index) => {
      if (!isQcom(engine) || device.features.has("dataGraphModel")) return;
      report({
        id: MODEL,
        at: `${engineAt(index)}.type`,
        message: `pProcessingEngines[${index}] is ${showEngine(engine)}, but data-graph models are not enabled`,
        ...missingFeature(device, "dataGraphModel", "use another engine"),
      });
    });
  },
});
