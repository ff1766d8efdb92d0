import { defineRule } from "../../src";
import { executed } from "../shared/submit";

export default defineRule({
  name: "nesting-too-deep",
  ids: ["VUID-vkCmdExecuteCommands-nestedCommandBuffer-09376"],
  summary: "secondaries are nested deeper than the driver allows",
  explanation:
    "A secondary that executes no other has nesting level 0. One that a secondary executes must be below `maxCommandBufferNestingLevel`.",
  help: "flatten the nesting, for instance by executing the inner secondaries from the primary",
  when: {
    vkCmdExecuteCommands: ({ device, buffer, secondary }) =>
      buffer.level === "secondary" &&
      secondary !== undefined &&
      (secondary.executesOthers !== false || device.maxNestingLevel === 0),
  },
  vkCmdExecuteCommands(call, report) {
    const { device } = call;
    if (call.buffer.level === "primary" || !device.features.has("nestedCommandBuffer")) return;
    for (const { buffer, at } of executed(call)) {
      if (buffer.nestingLevel < device.maxNestingLevel) continue;
      report({
        at,
        message: `${buffer.label} has nesting level ${buffer.nestingLevel}, which is not below maxCommandBufferNestingLevel (${device.maxNestingLevel})`,
        objects: [buffer, call.buffer],
      });
    }
  },
});
