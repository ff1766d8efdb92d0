import { defineRule } from "../../src";
import { ENGINE_LIST_AT, structuresOf } from "../shared/structures";
import { mayListEngines } from "../shared/preconditions";

export default defineRule({
  name: "past-limit",
  ids: ["WARNING-vkpool-past-limit"],
  severity: "warning",
  summary: "a pNext chain or an engine list is too long for vkpool to check",
  explanation:
    "The limits lie far above what real programs need, so the length is probably a mistake.",
  help: "check that the count or the chain is what was meant",
  when: {
    anyCall: (key) => structuresOf(key).some(({ structure }) => structure.chainBreak),
    vkCreateCommandPool: mayListEngines,
  },
  anyCall(call, report) {
    for (const { at, structure } of structuresOf(call)) {
      if (structure.chainBreak?.reason !== "too long") continue;
      report({
        at: `${at}->pNext`,
        message: `${at}->pNext is checked only up to its first ${structure.chain.length} structures`,
      });
    }
  },
  vkCreateCommandPool({ createInfo }, report) {
    const list = createInfo?.engineList;
    if (!list || list.badAddress !== undefined || list.engines.length === list.count) return;
    report({
      at: `${ENGINE_LIST_AT}.processingEngineCount`,
      message: `processingEngineCount is ${list.count}, too many for the engines to be checked`,
    });
  },
});
