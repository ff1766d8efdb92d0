import { defineRule, registry, wording, type Device, type EnumName, type Report } from "../../src";
import { engineAt, enginesOf, leniency } from "../shared/structures";
import { hasStrayBits, mayListEngines } from "../shared/preconditions";

const IDS = {
  poolFlags: "VUID-VkCommandPoolCreateInfo-flags-parameter",
  engineType: "VUID-VkDataGraphProcessingEngineCreateInfoARM-pProcessingEngines-09956",
  poolReset: "VUID-vkResetCommandPool-flags-parameter",
  trim: "VUID-vkTrimCommandPool-flags-zerobitmask",
  level: "VUID-VkCommandBufferAllocateInfo-level-parameter",
  usage: "VUID-VkCommandBufferBeginInfo-flags-parameter",
  queryFlags: "VUID-VkCommandBufferInheritanceInfo-queryFlags-00057",
  statistics: "VUID-VkCommandBufferInheritanceInfo-pipelineStatistics-02789",
  bufferReset: "VUID-vkResetCommandBuffer-flags-parameter",
};

function checker(
  device: Device,
  report: Report,
): Record<"flags" | "enumerant", (id: string, at: string, type: EnumName, value?: number) => void> {
  return {
    flags(id, at, type, value = 0) {
      const stray = registry.undefinedBits(type, value);
      if (stray === 0) return;
      report({
        id,
        at,
        message: `${at} is ${wording.hex(value)}, of which ${wording.hex(stray)} is no ${type}`,
        ...leniency(device),
      });
    },
    enumerant(id, at, type, value = 0) {
      if (registry.enumerantName(type, value) !== undefined) return;
      report({ id, at, message: `${at} is ${value}, which is no ${type}`, ...leniency(device) });
    },
  };
}

export default defineRule({
  name: "undefined-value",
  ids: Object.values(IDS),
  summary: "a flag or an enumerant that Vulkan does not define",
  explanation:
    "The field is usually uninitialised, or holds a flag of another type. This is only a warning if the device has an extension enabled that the registry does not know.",
  help: "initialise the field, using only values of its own type",
  when: {
    vkCreateCommandPool: (key) =>
      mayListEngines(key) || hasStrayBits("VkCommandPoolCreateFlagBits", key.createInfo?.flags),
    vkResetCommandPool: ({ flags }) => hasStrayBits("VkCommandPoolResetFlagBits", flags),
    vkTrimCommandPool: ({ flags }) => flags !== 0,
    vkAllocateCommandBuffers: ({ allocateInfo }) =>
      registry.enumerantName("VkCommandBufferLevel", allocateInfo?.level ?? 0) === undefined,
    vkBeginCommandBuffer: ({ beginInfo }) =>
      hasStrayBits("VkCommandBufferUsageFlagBits", beginInfo?.flags) ||
      hasStrayBits("VkQueryControlFlagBits", beginInfo?.inheritance?.queryFlags) ||
      hasStrayBits("VkQueryPipelineStatisticFlagBits", beginInfo?.inheritance?.pipelineStatistics),
    vkResetCommandBuffer: ({ flags }) => hasStrayBits("VkCommandBufferResetFlagBits", flags),
  },
  vkCreateCommandPool(call, report) {
    const check = checker(call.device, report);
    check.flags(
      IDS.poolFlags,
      "pCreateInfo->flags",
      "VkCommandPoolCreateFlagBits",
      call.createInfo?.flags,
    );
    enginesOf(call).forEach(({ type }, index) => {
      check.enumerant(
        IDS.engineType,
        `${engineAt(index)}.type`,
        "VkPhysicalDeviceDataGraphProcessingEngineTypeARM",
        type,
      );
    });
  },
  vkResetCommandPool({ device, flags }, report) {
    checker(device, report).flags(IDS.poolReset, "flags", "VkCommandPoolResetFlagBits", flags);
  },
  vkTrimCommandPool({ device, flags }, report) {
    if (flags === 0) return;
    report({
      id: IDS.trim,
      at: "flags",
      message: `flags is ${wording.hex(flags)}, but no trim flags are defined`,
      help: "pass 0",
      ...leniency(device),
    });
  },
  vkAllocateCommandBuffers({ device, allocateInfo }, report) {
    checker(device, report).enumerant(
      IDS.level,
      "pAllocateInfo->level",
      "VkCommandBufferLevel",
      allocateInfo?.level,
    );
  },
  vkBeginCommandBuffer({ device, beginInfo }, report) {
    const check = checker(device, report);
    const inheritance = beginInfo?.inheritance;
    check.flags(IDS.usage, "pBeginInfo->flags", "VkCommandBufferUsageFlagBits", beginInfo?.flags);
    if (device.features.has("inheritedQueries")) {
      check.flags(
        IDS.queryFlags,
        "pBeginInfo->pInheritanceInfo->queryFlags",
        "VkQueryControlFlagBits",
        inheritance?.queryFlags,
      );
    }
    if (device.features.has("pipelineStatisticsQuery")) {
      check.flags(
        IDS.statistics,
        "pBeginInfo->pInheritanceInfo->pipelineStatistics",
        "VkQueryPipelineStatisticFlagBits",
        inheritance?.pipelineStatistics,
      );
    }
  },
  vkResetCommandBuffer({ device, flags }, report) {
    checker(device, report).flags(IDS.bufferReset, "flags", "VkCommandBufferResetFlagBits", flags);
  },
});
