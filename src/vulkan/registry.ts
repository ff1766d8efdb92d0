// Typed access to the facts that scripts/generate-registry.ts takes from vk.xml.
import tables from "./generated/registry.json";
import type { RecordedCommand } from "./recorded-command";
import { RESTRICTIONS } from "./restrictions";

export type { RecordedCommand };

export const REGISTRY_VERSION: string = tables.version;

/** Whether a `VK_MAKE_API_VERSION` value is of a later Vulkan, whose commands are unknown. */
export function isNewerVersion(apiVersion: number): boolean {
  const [major = 0, minor = 0] = REGISTRY_VERSION.split(".").map(Number);
  return apiVersion >>> 12 > (major << 10) + minor;
}

export interface FeatureStruct {
  readonly type: number;
  readonly features: readonly string[];
}

export const RECORDED_COMMANDS = tables.commands.map((command) => ({
  ...command,
  restrictions: RESTRICTIONS.filter((restriction) => restriction.command === command.promoted),
})) as readonly RecordedCommand[];
export const CORE_FEATURES: readonly string[] = tables.coreFeatures;
export const FEATURE_STRUCTS: readonly FeatureStruct[] = tables.featureStructs;

// Spelt out, because the package's types ship without the tables.
export type EnumName =
  | "VkCommandBufferLevel"
  | "VkCommandBufferResetFlagBits"
  | "VkCommandBufferUsageFlagBits"
  | "VkCommandPoolCreateFlagBits"
  | "VkCommandPoolResetFlagBits"
  | "VkExternalSemaphoreHandleTypeFlagBits"
  | "VkFormat"
  | "VkPhysicalDeviceDataGraphProcessingEngineTypeARM"
  | "VkQueryControlFlagBits"
  | "VkQueryPipelineStatisticFlagBits"
  | "VkQueryType"
  | "VkQueueFlagBits"
  | "VkRenderingFlagBits"
  | "VkStructureType";
export type ChainHead =
  | "VkCommandBufferAllocateInfo"
  | "VkCommandBufferBeginInfo"
  | "VkCommandBufferInheritanceInfo"
  | "VkCommandPoolCreateInfo";

export function isKnownExtension(name: string): boolean {
  return tables.extensions.includes(name);
}

/** The structures that may appear in the `pNext` chain of `head`. */
export function chainMembers(head: ChainHead): readonly { type: number; repeatable: boolean }[] {
  return tables.chains[head];
}

export function enumerants(name: EnumName): [name: string, value: number][] {
  return Object.entries(tables.enums[name]);
}

export function enumerantName(name: EnumName, value: number): string | undefined {
  return enumerants(name).find(([, known]) => known === value)?.[0];
}

/** The enumerant's name, or the bare number if the registry has none. */
export function showEnum(name: EnumName, value: number): string {
  return enumerantName(name, value) ?? String(value);
}

/** The bits of `flags` that the registry does not define. */
export function undefinedBits(name: EnumName, flags: number): number {
  return enumerants(name).reduce((rest, [, bit]) => rest & ~bit, flags) >>> 0;
}

export function showFlags(name: EnumName, flags: number, separator = " | "): string {
  const names = enumerants(name)
    .filter(([, bit]) => flags & bit)
    .map(([flag]) => flag);
  const rest = undefinedBits(name, flags);
  if (rest !== 0) names.push(hex(rest));
  return names.length > 0 ? names.join(separator) : "0";
}

export function hex(value: number | bigint): string {
  return `0x${value.toString(16)}`;
}
