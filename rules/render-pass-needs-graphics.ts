import { defineRule } from "../src/engine/rule";
import { QueueFlag, UsageFlag } from "../src/vulkan/constants";
import { describeFamily } from "./shared/families";
import { poolCreation } from "./shared/state";

export default defineRule({
  name: "render-pass-needs-graphics",
  ids: ["VUID-VkCommandBufferBeginInfo-flags-09123"],
  summary: "a buffer continues a render pass, but its pool's family has no graphics",
  explanation:
    "Render passes run only on graphics queues. A primary ignores the flag, but this condition holds for both levels.",
  help: "clear the flag, or use a pool of a graphics family",
  vkBeginCommandBuffer({ buffer, beginInfo }, report) {
    const { family } = buffer.pool;
    if (
      !((beginInfo?.flags ?? 0) & UsageFlag.RenderPassContinue) ||
      !family ||
      family.flags & QueueFlag.Graphics
    )
      return;
    report({
      at: "pBeginInfo->flags",
      message: `${buffer.label} is begun with RENDER_PASS_CONTINUE, but its pool's queue family has no graphics`,
      related: [poolCreation(buffer.pool)],
      notes: [describeFamily(family)],
    });
  },
});
