import { defineRule } from "../../src";
import { engineAt, enginesOf, sameEngine, showEngine } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

export default defineRule({
  name: "engine-listed-twice",
  ids: ["VUID-VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09918"],
  summary: "the same processing engine is listed twice",
  explanation:
    "The driver reports an engine once for each operation that it supports, so a list copied from there has repeats.",
  help: "list each engine once",
  when: { vkCreateCommandPool: mayListEngines },
  vkCreateCommandPool(call, report) {
    enginesOf(call).forEach((engine, index, engines) => {
      const first = engines.findIndex((other) => sameEngine(other, engine));
      if (first === index) return;
      report({
        at: engineAt(index),
        message: `pProcessingEngines[${index}] is ${showEngine(engine)}, the same as element ${first}`,
      });
    });
  },
});
