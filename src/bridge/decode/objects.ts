// Calls that create and destroy objects, and others that tell something about one.
import type { NewObject } from "../../model/effects/calls";
import { BufferRange } from "../../model/objects/addresses";
import { SetLayout, type Binding } from "../../model/objects/descriptors";
import type { TrackedObject } from "../../model/objects/object";
import { Code, Program, type Stage } from "../../model/objects/programs";
import { PassDetails } from "../../model/objects/render-passes";
import { QueryResultFlag } from "../../vulkan/constants";
import { objectTypeNamed, type ObjectType } from "../../vulkan/objects";
import type { OBJECT_CALLS } from "../intercepted";
import { LAYOUT } from "../layout";
import { Role } from "../wire-objects";
import { NONE, type Arguments, type Decoder, type Decoders } from "./arguments";
import { renderPassShape } from "./render-passes";

const { Address, Creation, Destruction, MemoryBinding, Name } = LAYOUT;
const { Binding: BindingLayout, Program: ProgramLayout, Stage: StageLayout } = LAYOUT;
const [BUFFER, SAMPLER, MODULE, QUERY_POOL, DESCRIPTOR_POOL] = [
  "VkBuffer",
  "VkSampler",
  "VkShaderModule",
  "VkQueryPool",
  "VkDescriptorPool",
].map((name) => objectTypeNamed(name).index) as [number, number, number, number, number];

interface Link {
  readonly role: number;
  readonly object: TrackedObject | undefined;
  readonly index: number;
}

function linksAt(args: Arguments, span: number): readonly Link[] {
  const { record } = args;
  return record.array(span, Name.words, (at) => ({
    role: record.u32(at + Name.role),
    object: args.object(record.u32(at + Name.type), at + Name.handle),
    index: record.u32(at + Name.outerIndex),
  }));
}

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
      return new BufferRange(record.u64(at + Creation.size), record.u64(at + Creation.usage));
    case "VkDescriptorSet":
      return layout?.detailsAs(SetLayout);
    case "VkFramebuffer":
      return layout?.detailsAs(PassDetails);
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

const creation: Decoder = (args, at) => {
  const { record } = args;
  const type = args.objectType(at + Creation.type);
  const keys = record.keys(at + Creation.made);
  const links = linksAt(args, at + Creation.links);
  const parentLink = links.find(({ role }) => role === Role.Parent);
  const held: (TrackedObject[] | undefined)[] = [];
  const layouts: (TrackedObject | undefined)[] = [];
  for (const { role, object, index } of links) {
    const owner = keys.length === 1 ? 0 : index;
    if (role === Role.Layout) layouts[owner] = object;
    else if (object && role === Role.Held) (held[owner] ??= []).push(object);
  }
  const isUncertain =
    record.flag(at + Creation.isUncertain) || (parentLink !== undefined && !parentLink.object);
  const created: NewObject[] = [];
  keys.forEach((key, index) => {
    if (key === 0) return;
    const holds = held[index] ?? NONE;
    const details = detailsOf(args, at, type, index, holds, layouts[index]);
    created.push({ type, key, parent: parentLink?.object, holds, details, isUncertain });
  });
  return args.call("createObjects", { created, isDeferred: record.flag(at + Creation.isDeferred) });
};

const memoryBinding: Decoder = (args, at) => {
  const bindings = [];
  let resource: TrackedObject | undefined;
  for (const { role, object } of linksAt(args, at + MemoryBinding.links)) {
    if (role === Role.Holder) resource = object;
    else if (resource && object) bindings.push({ resource, memory: object });
  }
  return args.call("bindMemory", { bindings });
};

const destruction: Decoder = (args, at) => {
  const { index } = args.objectType(at + Destruction.type);
  const objects = args.record.array(at + Destruction.handles, 2, (item) =>
    args.object(index, item),
  );
  return args.call("destroyObjects", { objects: objects.filter((object) => object !== undefined) });
};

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
    args.call("vkResetDescriptorPool", {
      descriptorPool: args.object(
        DESCRIPTOR_POOL,
        at + LAYOUT.vkResetDescriptorPool.descriptorPool,
      ),
    }),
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
