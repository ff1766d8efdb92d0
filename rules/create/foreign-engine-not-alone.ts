import { defineRule } from "../../src";
import { ENGINE_LIST_AT, enginesOf, isQcom, showEngine } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

export default defineRule({
  name: "foreign-engine-not-alone",
  ids: ["VUID-VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-11843"],
  summary: "a foreign QCOM engine is listed with other engines",
  explanation: "A pool for such an engine serves that engine alone.",
  help: "create a separate pool for each foreign engine",
  when: { vkCreateCommandPool: mayListEngines },
  vkCreateCommandPool(call, report) {
    const engines = enginesOf(call);
    const foreign = engines.find((engine) => engine.isForeign && isQcom(engine));
    if (!foreign || engines.length === 1) return;
    report({
      at: `${ENGINE_LIST_AT}.processingEngineCount`,
      message: `processingEngineCount is ${engines.length}, but ${showEngine(foreign)} must be the only engine`,
    });
  },
});
