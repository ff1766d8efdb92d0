import { QueueFlag, UsageFlag, defineRule } from "../../src";
import { describeFamily } from "../shared/families";
import { poolCreation } from "../shared/state";
import { familyLacks, hasFlag, isGarbage, type KeyOrCall } from "../shared/preconditions";

const continuesWithoutGraphics = ({
  buffer,
  beginInfo,
}: KeyOrCall<"vkBeginCommandBuffer">): boolean =>
  hasFlag(beginInfo?.flags, UsageFlag.RenderPassContinue) &&
  familyLacks(buffer.pool, QueueFlag.Graphics);

export default defineRule({
  name: "render-pass-needs-graphics",
  ids: ["VUID-VkCommandBufferBeginInfo-flags-09123"],
  summary: "a buffer continues a render pass, but its pool's family has no graphics",
  explanation:
    "Render passes run only on graphics queues. A primary ignores the flag, but this condition holds for both levels.",
  help: "clear the flag, or use a pool of a graphics family",
  when: {
    vkBeginCommandBuffer: continuesWithoutGraphics,
  },
  vkBeginCommandBuffer(call, report) {
    if (!continuesWithoutGraphics(call)) return;
    const { buffer, beginInfo } = call;
    const { family } = buffer.pool;
    if (!family || isGarbage("VkCommandBufferUsageFlagBits", beginInfo?.flags)) return;
    report({
      at: "pBeginInfo->flags",
      message: `${buffer.label} is begun with RENDER_PASS_CONTINUE, but its pool's queue family has no graphics`,
      related: [poolCreation(buffer.pool)],
      notes: [describeFamily(family)],
    });
  },
});
