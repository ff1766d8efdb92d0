import {
  EngineType,
  registry,
  wording,
  type CacheKey,
  type Call,
  type ChainHead,
  type ChainLink,
  type Device,
  type Engine,
  type Problem,
  type Structure,
  type StructureFacts,
} from "../../src";

export interface NamedStructure<S = Structure> {
  readonly name: ChainHead;
  readonly at: string;
  readonly structure: S;
}

/** A call, or one of its keys. */
interface WithStructures<S> {
  readonly event: string;
  readonly createInfo?: S | undefined;
  readonly allocateInfo?: S | undefined;
  readonly beginInfo?: (S & { readonly inheritance: S | undefined }) | undefined;
}

/** The structures whose `sType` and `pNext` are in scope. */
export function structuresOf(call: Call): NamedStructure[];
export function structuresOf(key: CacheKey): NamedStructure<StructureFacts>[];
export function structuresOf<S>({
  createInfo,
  allocateInfo,
  beginInfo,
}: WithStructures<S>): NamedStructure<S>[] {
  const one = (name: ChainHead, at: string, structure: S | undefined): NamedStructure<S>[] =>
    structure ? [{ name, at, structure }] : [];
  return [
    ...one("VkCommandPoolCreateInfo", "pCreateInfo", createInfo),
    ...one("VkCommandBufferAllocateInfo", "pAllocateInfo", allocateInfo),
    ...one("VkCommandBufferBeginInfo", "pBeginInfo", beginInfo),
    ...one(
      "VkCommandBufferInheritanceInfo",
      "pBeginInfo->pInheritanceInfo",
      beginInfo?.inheritance,
    ),
  ];
}

/** A value that the registry lacks may come from an extension that it lacks too: then only warn. */
export function leniency(device: Device): Pick<Problem, "severity" | "notes"> {
  const newer = [...device.extensions].find((name) => !registry.isKnownExtension(name));
  if (newer === undefined) return {};
  return {
    severity: "warning",
    notes: [
      `only a warning, since it may come from ${newer}, which Vulkan ${registry.REGISTRY_VERSION} does not have`,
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
  const name = wording
    .showEnum("VkPhysicalDeviceDataGraphProcessingEngineTypeARM", type)
    .replace(/^VK_.*_ENGINE_TYPE_/, "");
  return `{type ${name}, isForeign ${isForeign ? "VK_TRUE" : "VK_FALSE"}}`;
}
