// Turns the Khronos registry into the files in src/vulkan/generated.
// Usage: npm run generate:registry -- path/to/vk.xml
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./paths";
import { abiType, signatures } from "./registry/signatures";
import {
  all,
  commands,
  enumerants,
  extending,
  extensions,
  memberNames,
  nameOf,
  promotedOf,
  resultOf,
  structureTypeOf,
  textOf,
  types,
} from "./registry/xml";

const NAMED_ENUMS = [
  "VkCommandBufferLevel",
  "VkCommandBufferResetFlagBits",
  "VkCommandBufferUsageFlagBits",
  "VkCommandPoolCreateFlagBits",
  "VkCommandPoolResetFlagBits",
  "VkExternalSemaphoreHandleTypeFlagBits",
  "VkFormat",
  "VkPhysicalDeviceDataGraphProcessingEngineTypeARM",
  "VkQueryControlFlagBits",
  "VkQueryPipelineStatisticFlagBits",
  "VkQueryType",
  "VkQueueFlagBits",
  "VkRenderingFlagBits",
  "VkStructureType",
];
const CHAIN_HEADS = [
  "VkCommandBufferAllocateInfo",
  "VkCommandBufferBeginInfo",
  "VkCommandBufferInheritanceInfo",
  "VkCommandPoolCreateInfo",
];

const SPECIAL_COMMANDS: Record<string, string | undefined> = {
  vkCmdBeginRendering: "rendering",
  vkCmdPipelineBarrier: "barrier",
  vkCmdPipelineBarrier2: "barrier",
  // The registry lets these stand in a pass, which is true only during per-tile execution.
  vkCmdDispatch: "dispatch",
  vkCmdDispatchBase: "dispatch",
  vkCmdDispatchIndirect: "dispatch",
};

function recordedCommands(): unknown[] {
  const queueBits = enumerants("VkQueueFlagBits");
  return commands
    .filter((command) => nameOf(command).startsWith("vkCmd"))
    .map((command) => {
      const promoted = promotedOf(command);
      const queues = (promoted.attributes.queues ?? "").split(",");
      return {
        name: nameOf(command),
        promoted: nameOf(promoted),
        queues: queues.reduce((mask, queue) => mask | (queueBits[queue] ?? 0), 0),
        primaryOnly: promoted.attributes.cmdbufferlevel === "primary",
        renderPass: promoted.attributes.renderpass,
        videoCoding: promoted.attributes.videocoding ?? "outside",
        isAction: /action|synchronization/.test(promoted.attributes.tasks ?? ""),
        special: SPECIAL_COMMANDS[nameOf(promoted)],
        returnsResult: resultOf(promoted) === "VkResult",
        parameters: all(promoted, "param").slice(1).map(abiType),
      };
    });
}

function featureStructs(): unknown[] {
  return extending("VkPhysicalDeviceFeatures2")
    .filter((struct) =>
      all(struct, "member")
        .slice(2)
        .every((member) => textOf(member, "type") === "VkBool32"),
    )
    .map((struct) => ({ type: structureTypeOf(struct), features: memberNames(struct).slice(2) }));
}

const tables = {
  version: `1.4.${types.get("VK_HEADER_VERSION")?.text.split(" ").at(-1) ?? ""}`,
  commands: recordedCommands(),
  coreFeatures: memberNames(types.get("VkPhysicalDeviceFeatures")),
  featureStructs: featureStructs(),
  extensions: extensions.map(nameOf),
  chains: Object.fromEntries(
    CHAIN_HEADS.map((head) => [
      head,
      extending(head).map((struct) => ({
        type: structureTypeOf(struct),
        repeatable: struct.attributes.allowduplicate === "true",
      })),
    ]),
  ),
  enums: Object.fromEntries(NAMED_ENUMS.map((name) => [name, enumerants(name)])),
};

/** One table row a line, so that a new registry gives a readable diff. */
function format(value: unknown): string {
  if (Array.isArray(value)) return `[\n${value.map((row) => JSON.stringify(row)).join(",\n")}\n]`;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `"${key}": ${format(member)}`);
  return `{\n${members.join(",\n")}\n}`;
}

for (const [name, contents] of Object.entries({ registry: tables, signatures }))
  writeFileSync(join(ROOT, `src/vulkan/generated/${name}.json`), `${format(contents)}\n`);
