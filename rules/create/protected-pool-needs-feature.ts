import { PoolFlag, defineRule } from "../../src";
import { missingFeature } from "../shared/features";
import { hasFlag, isGarbage, type KeyOrCall } from "../shared/preconditions";

const lacksFeature = ({ device, createInfo }: KeyOrCall<"vkCreateCommandPool">): boolean =>
  hasFlag(createInfo?.flags, PoolFlag.Protected) && !device.features.has("protectedMemory");

export default defineRule({
  name: "protected-pool-needs-feature",
  ids: ["VUID-VkCommandPoolCreateInfo-flags-02860"],
  summary: "a protected pool on a device without protected memory",
  explanation:
    "The feature must be enabled on the device; that the driver supports it is not enough.",
  help: "enable `protectedMemory` when creating the device, or clear the bit",
  when: {
    vkCreateCommandPool: lacksFeature,
  },
  vkCreateCommandPool(call, report) {
    if (!lacksFeature(call)) return;
    const { device, createInfo } = call;
    if (isGarbage("VkCommandPoolCreateFlagBits", createInfo?.flags)) return;
    report({
      at: "pCreateInfo->flags",
      message:
        "pCreateInfo->flags includes VK_COMMAND_POOL_CREATE_PROTECTED_BIT, but protected memory is not enabled",
      ...missingFeature(device, "protectedMemory", "clear the bit"),
    });
  },
});
