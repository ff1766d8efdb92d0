// Calls that create and destroy objects, and others that tell something about one.
import type { NewObject } from "../../model/effects/calls";
import { BufferRange } from "../../model/objects/addresses";
import { SetLayout, type Binding } from "../../model/objects/descriptors";
import type { TrackedObject } from "../../model/objects/object";
import { Code, Program, type Stage } from "../../model/objects/programs";
import { ImageDetails, PassDetails, ViewDetails } from "../../model/objects/render-passes";
import { Swapchain } from "../../model/sync/swapchain";
import { BufferUsage, QueryResultFlag } from "../../vulkan/constants";
import { objectTypeNamed, type ObjectType } from "../../vulkan/objects";
import type { OBJECT_CALLS } from "../intercepted";
import { LAYOUT } from "../layout";
import { Role } from "../wire-objects";
import type { Arguments, Decoder, Decoders } from "./arguments";
import { renderPassShape } from "./render-passes";
import { queryPoolDetails } from "./scopes";

const { Address, Creation, Destruction, MemoryBinding, Name } = LAYOUT;
const { Binding: BindingLayout, Program: ProgramLayout, Stage: StageLayout } = LAYOUT;
const [BUFFER, SAMPLER, MODULE, QUERY_POOL] = [
  "VkBuffer",
  "VkSampler",
  "VkShaderModule",
  "VkQueryPool",
].map((name) => objectTypeNamed(name).index) as [number, number, number, number];

const linkedAt = (args: Arguments, link: number): TrackedObject | undefined =>
  args.object(args.record.u32(link + Name.type), link + Name.handle);

function bindingAt(args: Arguments, at: number, samplers: number): Binding {
  const { record } = args;
  const count = record.u32(at + BindingLayout.count);
  const isFollowed = record.flag(at + BindingLayout.isFollowed);
  const firstSampler = record.u32(at + BindingLayout.firstSampler);
  return {
    number: record.u32(at + BindingLayout.number),
    type: record.u32(at + BindingLayout.type),
    count,
    flags: record.u32(at + BindingLayout.flags),
    first: isFollowed ? record.u32(at + BindingLayout.firstDescriptor) : undefined,
    immutableSamplers:
      isFollowed && record.flag(at + BindingLayout.hasSamplers)
        ? Array.from({ length: Math.min(count, record.count(samplers)) }, (_, index) =>
            args.object(SAMPLER, record.item(samplers, 2, firstSampler + index)),
          )
        : undefined,
  };
}

function stageAt(args: Arguments, at: number): Stage | never[] {
  const { record } = args;
  const code =
    record.count(at + StageLayout.code) > 0
      ? new Code(record.copyOfWords(at + StageLayout.code))
      : args.object(MODULE, at + StageLayout.module)?.detailsAs(Code);
  if (!code) return [];
  const entryPoint = record.text(at + StageLayout.entryPoint);
  return { code, entryPoint, stage: record.u32(at + StageLayout.stage) };
}

function programAt(args: Arguments, at: number, libraries: readonly TrackedObject[]): Program {
  const { record } = args;
  return new Program(
    record
      .array(at + ProgramLayout.stages, StageLayout.words, (each) => stageAt(args, each))
      .flat(),
    record.flag(at + ProgramLayout.discards),
    libraries.flatMap((library) => library.detailsAs(Program) ?? []),
  );
}

function detailsOf(
  args: Arguments,
  at: number,
  type: ObjectType,
  index: number,
  holds: readonly TrackedObject[],
  layout: TrackedObject | undefined,
): object | undefined {
  const { record } = args;
  switch (type.name) {
    case "VkBuffer":
      return record.u32(at + Creation.usage) & BufferUsage.DeviceAddress
        ? new BufferRange(record.u64(at + Creation.size), record.u64(at + Creation.usage))
        : undefined;
    case "VkDescriptorSet":
      return layout?.detailsAs(SetLayout);
    case "VkFramebuffer":
      return layout?.detailsAs(PassDetails);
    case "VkImage":
      return new ImageDetails(record.u32(at + Creation.shape));
    case "VkImageView":
      return new ViewDetails(
        record.u32(at + Creation.shape),
        holds[0]?.detailsAs(ImageDetails)?.samples || undefined,
      );
    case "VkQueryPool":
      return queryPoolDetails(record, at + Creation.description);
    case "VkRenderPass": {
      const isSecond = args.site.command !== "vkCreateRenderPass";
      return new PassDetails(
        renderPassShape(record, at + Creation.description, isSecond),
        args.site,
      );
    }
    case "VkDescriptorSetLayout":
      return new SetLayout(
        record.array(at + Creation.bindings, BindingLayout.words, (binding) =>
          bindingAt(args, binding, at + Creation.samplers),
        ),
      );
    case "VkSwapchainKHR":
      return new Swapchain(
        record.key(record.item(at + Creation.made, 2, index)),
        record.flag(at + Creation.shape),
        record.key(at + Creation.oldSwapchain),
      );
    case "VkShaderModule":
      return new Code(record.copyOfWords(at + Creation.code));
    case "VkPipeline":
    case "VkShaderEXT":
      return programAt(
        args,
        record.item(at + Creation.programs, ProgramLayout.words, index),
        holds,
      );
    default:
      return undefined;
  }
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
  const isUncertain = record.flag(at + Creation.isUncertain) || (hasParent && !parent);
  const created: NewObject[] = [];
  for (let index = 0; index < count; index++) {
    const holds: TrackedObject[] = [];
    let layout: TrackedObject | undefined;
    for (
      ;
      link < end && (count === 1 || record.u32(link + Name.outerIndex) === index);
      link += Name.words
    ) {
      const role = record.u32(link + Name.role);
      const object = linkedAt(args, link);
      if (role === Role.Layout) layout = object;
      else if (object && role === Role.Held) holds.push(object);
    }
    const key = record.key(first + 2 * index);
    if (key === 0) continue;
    const details = detailsOf(args, at, type, index, holds, layout);
    created.push({ type, key, parent, holds, details, isUncertain });
  }
  return args.call("createObjects", { created, isDeferred: record.flag(at + Creation.isDeferred) });
};

const memoryBinding: Decoder = (args, at) => {
  const bindings = [];
  let resource: TrackedObject | undefined;
  const { record } = args;
  const first = record.first(at + MemoryBinding.links, Name.words);
  const end = first + record.count(at + MemoryBinding.links) * Name.words;
  for (let link = first; link < end; link += Name.words) {
    const object = linkedAt(args, link);
    if (record.u32(link + Name.role) === Role.Holder) resource = object;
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
