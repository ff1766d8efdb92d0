import type { Call, ChainLink, Structure } from "../../src/model/calls";
import type { Device, Engine } from "../../src/model/views";
import { EngineType } from "../../src/vulkan/constants";
import {
  REGISTRY_VERSION,
  isKnownExtension,
  showEnum,
  type ChainHead,
} from "../../src/vulkan/registry";
import type { Problem } from "../../src/engine/rule";

export interface NamedStructure {
  readonly name: ChainHead;
  readonly at: string;
  readonly structure: Structure;
}

/** The structures of a call whose `sType` and `pNext` are in scope. */
export function structuresOf(call: Call): NamedStructure[] {
  const one = (name: ChainHead, at: string, structure: Structure | undefined): NamedStructure[] =>
    structure ? [{ name, at, structure }] : [];
  switch (call.event) {
    case "vkCreateCommandPool":
      return one("VkCommandPoolCreateInfo", "pCreateInfo", call.createInfo);
    case "vkAllocateCommandBuffers":
      return one("VkCommandBufferAllocateInfo", "pAllocateInfo", call.allocateInfo);
    case "vkBeginCommandBuffer":
      return [
        ...one("VkCommandBufferBeginInfo", "pBeginInfo", call.beginInfo),
        ...one(
          "VkCommandBufferInheritanceInfo",
          "pBeginInfo->pInheritanceInfo",
          call.beginInfo?.inheritance,
        ),
      ];
    default:
      return [];
  }
}

/** A value that the registry lacks may come from an extension that it lacks too: then only warn. */
export function leniency(device: Device): Pick<Problem, "severity" | "notes"> {
  const newer = [...device.extensions].find((name) => !isKnownExtension(name));
  if (newer === undefined) return {};
  return {
    severity: "warning",
    notes: [
      `only a warning, since it may come from ${newer}, which Vulkan ${REGISTRY_VERSION} does not have`,
    ],
  };
}

export const ENGINE_INFO = "VkDataGraphProcessingEngineCreateInfoARM";
export const ENGINE_LIST_AT = `pCreateInfo->pNext<${ENGINE_INFO}>`;
export const engineAt = (index: number): string => `${ENGINE_LIST_AT}.pProcessingEngines[${index}]`;

export const enginesOf = (call: Call<"vkCreateCommandPool">): ChainLink["engineList"]["engines"] =>
  call.createInfo?.engineList?.engines ?? [];

export const isQcom = ({ type }: Engine): boolean =>
  type === EngineType.NeuralQcom || type === EngineType.ComputeQcom;
export const sameEngine = (a: Engine, b: Engine): boolean =>
  a.type === b.type && a.isForeign === b.isForeign;

export function showEngine({ type, isForeign }: Engine): string {
  const name = showEnum("VkPhysicalDeviceDataGraphProcessingEngineTypeARM", type).replace(
    /^VK_.*_ENGINE_TYPE_/,
    "",
  );
  return `{type ${name}, isForeign ${isForeign ? "VK_TRUE" : "VK_FALSE"}}`;
}
