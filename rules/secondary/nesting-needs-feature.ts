import { UsageFlag, defineRule } from "../../src";
import { missingFeature } from "../shared/features";
import { isSimultaneous } from "../shared/state";
import { executed } from "../shared/submit";
import { mayHaveUsage } from "../shared/preconditions";

const NESTING = "VUID-vkCmdExecuteCommands-commandBuffer-09375";
const RENDERING = "VUID-vkCmdExecuteCommands-nestedCommandBufferRendering-09377";
const SIMULTANEOUS = "VUID-vkCmdExecuteCommands-nestedCommandBufferSimultaneousUse-09378";

export default defineRule({
  name: "nesting-needs-feature",
  ids: [NESTING, RENDERING, SIMULTANEOUS],
  summary: "a secondary executes secondaries without the feature for it",
  explanation:
    "VK_EXT_nested_command_buffer has one feature for nesting at all, one for nesting in a render pass, and one for nesting simultaneous-use buffers.",
  help: "enable the feature when creating the device, or execute the secondaries from a primary",
  when: {
    vkCmdExecuteCommands: ({ device: { features }, buffer, secondary }) =>
      buffer.level === "secondary" &&
      (!features.has("nestedCommandBuffer") ||
        (mayHaveUsage(buffer, UsageFlag.RenderPassContinue) &&
          !features.has("nestedCommandBufferRendering")) ||
        (mayHaveUsage(secondary, UsageFlag.SimultaneousUse) &&
          !features.has("nestedCommandBufferSimultaneousUse"))),
  },
  vkCmdExecuteCommands(call, report) {
    const { device, buffer: parent } = call;
    if (parent.level === "primary") return;
    const need = (id: string, feature: string, action: string, at?: string): void => {
      if (device.features.has(feature)) return;
      report({
        id,
        at,
        message: `secondary ${parent.label} ${action}, but \`${feature}\` is not enabled`,
        ...missingFeature(device, feature, "execute the secondaries from a primary"),
      });
    };
    need(NESTING, "nestedCommandBuffer", "executes secondaries");
    if (parent.usage & UsageFlag.RenderPassContinue)
      need(RENDERING, "nestedCommandBufferRendering", "executes secondaries inside a render pass");
    for (const { buffer, at } of executed(call)) {
      if (isSimultaneous(buffer))
        need(
          SIMULTANEOUS,
          "nestedCommandBufferSimultaneousUse",
          `executes the simultaneous-use ${buffer.label}`,
          at,
        );
    }
  },
});
