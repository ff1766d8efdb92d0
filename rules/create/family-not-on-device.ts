import { defineRule } from "../../src";

export default defineRule({
  name: "family-not-on-device",
  ids: ["VUID-vkCreateCommandPool-queueFamilyIndex-01937"],
  summary: "a pool for a queue family that the device was not created with",
  explanation:
    "It is not enough that the physical device has the family: the logical device must have requested a queue from it.",
  help: "use one of the device's families, or request this one in VkDeviceCreateInfo::pQueueCreateInfos",
  when: {
    vkCreateCommandPool: ({ device, createInfo }) =>
      !device.families[createInfo?.queueFamilyIndex ?? 0]?.queueCount,
  },
  vkCreateCommandPool({ device, createInfo }, report) {
    if (!createInfo || device.families[createInfo.queueFamilyIndex]?.queueCount) return;
    const index = createInfo.queueFamilyIndex;
    const available = device.families
      .filter((family) => family.queueCount > 0)
      .map((family) => family.index);
    const exists = index < device.families.length;
    report({
      at: "pCreateInfo->queueFamilyIndex",
      message: `pCreateInfo->queueFamilyIndex is ${index === 0xffffffff ? "VK_QUEUE_FAMILY_IGNORED" : index}, but ${
        exists
          ? "the device was created with no queue of that family"
          : "the physical device has no such family"
      }`,
      related: [{ label: "device created", call: device.createdBy }],
      notes:
        available.length > 0 ? [`the device has queues of family ${available.join(", ")}`] : [],
      ...(exists ? {} : { help: "use the index of a family that the device was created with" }),
    });
  },
});
