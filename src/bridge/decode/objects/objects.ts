// Calls that create and destroy objects, and others that tell something about one.
import type { NewObject } from "../../../model/effects/calls";
import { BufferRange } from "../../../model/objects/addresses";
import { PipelineLayout, SetLayout } from "../../../model/objects/layouts";
import type { TrackedObject } from "../../../model/objects/object";
import { ImageDetails, PassDetails, ViewDetails } from "../../../model/objects/render-passes";
import { Swapchain } from "../../../model/sync/swapchain";
import {
  BufferUsage,
  QueryResultFlag,
  Result,
  SHARED_PRESENT_MODES,
} from "../../../vulkan/constants";
import { objectTypeNamed, type ObjectType } from "../../../vulkan/objects";
import type { OBJECT_CALLS } from "../../intercepted";
import { LAYOUT } from "../../layout";
import { Role } from "../../wire-objects";
import type { Arguments, Decoder, Decoders } from "../arguments";
import { setLayoutAt } from "./layouts";
import { renderPassShape } from "../commands/render-passes";
import { queryPoolDetails } from "../commands/scopes";
import { moduleAt, pipelineAt, shaderObjectAt } from "./shaders";

const { Address, Creation, Destruction, Header, MemoryBinding, Name } = LAYOUT;
const {
  VkBufferCreateInfo: BufferInfo,
  VkImageCreateInfo: ImageInfo,
  VkImageViewCreateInfo: ViewInfo,
  VkSwapchainCreateInfoKHR: SwapchainInfo,
} = LAYOUT;
const PIPELINE = objectTypeNamed("VkPipeline");
const SHADER = objectTypeNamed("VkShaderEXT");
const BUFFER = objectTypeNamed("VkBuffer").index;
const QUERY_POOL = objectTypeNamed("VkQueryPool").index;

/** After any other but success, a driver may have left some handles as they were. */
const ORDERLY_RESULTS: readonly number[] = [
  Result.Incomplete,
  Result.OperationNotDeferred,
  Result.CompileRequired,
];

const linkedAt = (args: Arguments, link: number): TrackedObject | undefined =>
  args.object(args.record.u32(link + Name.type), link + Name.handle);

function rangeAt({ record }: Arguments, infos: number): BufferRange | undefined {
  const info = record.item(infos, BufferInfo.words);
  const newer = record.item(info + BufferInfo.VkBufferUsageFlags2CreateInfo, 2);
  const hasNewer = record.key(newer) !== 0;
  const lowHalf = record.u32(hasNewer ? newer : info + BufferInfo.usage);
  if (!(lowHalf & BufferUsage.DeviceAddress)) return undefined;
  return new BufferRange(
    record.u64(info + BufferInfo.size),
    hasNewer ? record.u64(newer) : BigInt(lowHalf),
  );
}

const pipelineLayoutOf = (layouts: readonly (TrackedObject | undefined)[]): PipelineLayout =>
  new PipelineLayout(layouts.map((layout) => layout?.detailsAs(SetLayout)));

function shadersOf(
  args: Arguments,
  at: number,
  type: ObjectType,
  index: number,
  holds: readonly TrackedObject[],
  layouts: readonly (TrackedObject | undefined)[],
): Pick<NewObject, "details" | "requires"> {
  const infos = at + Creation.infos;
  if (type === PIPELINE)
    return pipelineAt(args, infos, index, holds, layouts[0]?.detailsAs(PipelineLayout));
  const layout = pipelineLayoutOf(layouts);
  return { details: shaderObjectAt(args, infos, index, layout), requires: layout.samplers };
}

function detailsOf(
  args: Arguments,
  at: number,
  type: ObjectType,
  index: number,
  holds: readonly TrackedObject[],
  layouts: readonly (TrackedObject | undefined)[],
): object | undefined {
  const { record } = args;
  const layout = layouts[0];
  const infos = at + Creation.infos;
  switch (type.name) {
    case "VkBuffer":
      return rangeAt(args, infos);
    case "VkDescriptorSet":
      return layout?.detailsAs(SetLayout);
    case "VkPipelineLayout":
      return pipelineLayoutOf(layouts);
    case "VkFramebuffer":
      return layout?.detailsAs(PassDetails);
    case "VkImage":
      // A swapchain's image has no create info.
      return new ImageDetails(
        record.count(infos) > 0
          ? record.u32(record.item(infos, ImageInfo.words) + ImageInfo.samples)
          : 1,
      );
    case "VkImageView":
      return new ViewDetails(
        record.u32(record.item(infos, ViewInfo.words) + ViewInfo.format),
        holds[0]?.detailsAs(ImageDetails)?.samples || undefined,
      );
    case "VkQueryPool":
      return queryPoolDetails(record, infos);
    case "VkRenderPass": {
      const isSecond = args.site.command !== "vkCreateRenderPass";
      return new PassDetails(renderPassShape(record, infos, isSecond), args.site);
    }
    case "VkDescriptorSetLayout":
      return setLayoutAt(args, infos);
    case "VkSwapchainKHR": {
      const info = record.item(infos, SwapchainInfo.words, index);
      return new Swapchain(
        record.key(record.item(at + Creation.made, 2, index)),
        !SHARED_PRESENT_MODES.includes(record.u32(info + SwapchainInfo.presentMode)),
        record.key(info + SwapchainInfo.oldSwapchain),
      );
    }
    case "VkShaderModule":
      return moduleAt(record, infos);
    default:
      return undefined;
  }
}

/** Whether the handle at that index may be garbage, since a failed call has not shown that it wrote there. */
function mayBeStale({ record }: Arguments, at: number): (index: number) => boolean {
  const [made, before] = [record.keys(at + Creation.made), record.keys(at + Creation.before)];
  const marksFailures = made.includes(0);
  return (index) => !marksFailures || made[index] === before[index];
}

/** The links are in the order of the objects that they belong to, after that of any parent. */
const creation: Decoder = (args, at) => {
  const { record } = args;
  const type = args.objectType(at + Creation.type);
  const count = record.count(at + Creation.made);
  const first = record.first(at + Creation.made, 2);
  let link = record.first(at + Creation.links, Name.words);
  const end = link + record.count(at + Creation.links) * Name.words;
  const hasParent = link < end && record.u32(link + Name.role) === Role.Parent;
  const parent = hasParent ? linkedAt(args, link) : undefined;
  const result = record.header(Header.result) | 0;
  const isStale =
    result === Result.Success || ORDERLY_RESULTS.includes(result)
      ? undefined
      : mayBeStale(args, at);
  const created: NewObject[] = [];
  for (let index = 0; index < count; index++) {
    const holds: TrackedObject[] = [];
    const layouts: (TrackedObject | undefined)[] = [];
    for (
      ;
      link < end && (count === 1 || record.u32(link + Name.outerIndex) === index);
      link += Name.words
    ) {
      const role = record.u32(link + Name.role);
      const object = linkedAt(args, link);
      if (role === Role.Layout) layouts.push(object);
      else if (object && role === Role.Held) holds.push(object);
    }
    const key = record.key(first + 2 * index);
    if (key === 0) continue;
    const shaders =
      type === PIPELINE || type === SHADER
        ? shadersOf(args, at, type, index, holds, layouts)
        : undefined;
    const details = shaders?.details ?? detailsOf(args, at, type, index, holds, layouts);
    const isUncertain = (hasParent && !parent) || isStale?.(index) === true;
    created.push({ type, key, parent, holds, requires: shaders?.requires, details, isUncertain });
  }
  return args.call("createObjects", { created, isDeferred: result === Result.OperationDeferred });
};

const memoryBinding: Decoder = (args, at) => {
  const bindings = [];
  let resource: TrackedObject | undefined;
  const { record } = args;
  const hasSucceeded = record.header(Header.result) === Result.Success;
  const first = record.first(at + MemoryBinding.links, Name.words);
  const end = first + record.count(at + MemoryBinding.links) * Name.words;
  for (let link = first; link < end; link += Name.words) {
    const object = linkedAt(args, link);
    if (record.u32(link + Name.role) === Role.Holder)
      resource = hasSucceeded || record.flag(link + Name.detail) ? object : undefined;
    else if (resource && object) bindings.push({ resource, memory: object });
  }
  return args.call("bindMemory", { bindings });
};

/** The live ones. */
function endingObjects(args: Arguments, at: number): TrackedObject[] {
  const { record } = args;
  const type = record.u32(at + Destruction.type);
  const first = record.first(at + Destruction.handles, 2);
  const objects: TrackedObject[] = [];
  for (let index = 0; index < record.count(at + Destruction.handles); index++) {
    const object = args.object(type, first + 2 * index);
    if (object) objects.push(object);
  }
  return objects;
}

const destruction: Decoder = (args, at) =>
  args.call("destroyObjects", { objects: endingObjects(args, at) });

export const OBJECT_CALL_DECODERS: Record<keyof typeof OBJECT_CALLS, Decoder> = {
  Creation: creation,
  MemoryBinding: memoryBinding,
  Destruction: destruction,
};

export const OBJECT_DECODERS = {
  vkGetBufferDeviceAddress: (args, at) =>
    args.call("getAddress", {
      object: args.object(BUFFER, at + Address.buffer),
      address: args.record.u64(at + Address.address),
    }),
  vkResetDescriptorPool: (args, at) =>
    args.call("vkResetDescriptorPool", { descriptorPool: endingObjects(args, at)[0] }),
  vkGetQueryPoolResults(args, at) {
    const { queryPool, firstQuery, queryCount, flags } = LAYOUT.vkGetQueryPoolResults;
    return args.call("readQueries", {
      queryPool: args.object(QUERY_POOL, at + queryPool),
      first: args.record.u32(at + firstQuery),
      count: args.record.u32(at + queryCount),
      isPartial: (args.record.u32(at + flags) & QueryResultFlag.Partial) !== 0,
    });
  },
} satisfies Decoders;
