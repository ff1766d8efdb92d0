// The structures that rules look into.
import type {
  AllocateInfo,
  Allocator,
  BeginInfo,
  ChainLink,
  InheritanceInfo,
  PoolCreateInfo,
  Structure,
} from "../../../model/api/calls";
import type { Engine } from "../../../model/api/views";
import { StructureType } from "../../../vulkan/constants";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import { ChainEnd } from "../../wire";
import { NONE, type Arguments } from "../arguments";

const {
  Chain,
  Link,
  VkAllocationCallbacks: Callbacks,
  VkCommandBufferAllocateInfo: Allocate,
  VkCommandBufferBeginInfo: Begin,
  VkCommandBufferInheritanceInfo: Inheritance,
  VkCommandPoolCreateInfo: Create,
  VkDataGraphProcessingEngineCreateInfoARM: EngineList,
  VkPhysicalDeviceDataGraphProcessingEngineARM: EngineLayout,
} = LAYOUT;

const CHAIN_BREAKS = {
  [ChainEnd.Unreadable]: "unreadable",
  [ChainEnd.Cycle]: "cycle",
  [ChainEnd.TooLong]: "too long",
} as const;

export function engineAt(record: RecordReader, at: number): Engine {
  return {
    type: record.u32(at + EngineLayout.type),
    isForeign: record.flag(at + EngineLayout.isForeign),
  };
}

function linkAt(record: RecordReader, at: number): ChainLink {
  const list = record.item(at + Link.contents, EngineList.words);
  return {
    sType: record.u32(at + Link.type),
    engineList: {
      count: record.u32(list + EngineList.processingEngineCount),
      badAddress: record.badAddress(list + EngineList.pProcessingEngines),
      engines: record.array(list + EngineList.pProcessingEngines, EngineLayout.words, (engine) =>
        engineAt(record, engine),
      ),
    },
  };
}

const chainAt = (record: RecordReader, at: number): Structure["chain"] =>
  record.count(at + Chain.links) === 0
    ? NONE
    : record.array(at + Chain.links, Link.words, (link) => linkAt(record, link));

function chainBreakAt(record: RecordReader, at: number): Structure["chainBreak"] {
  const end = record.u32(at + Chain.end) as keyof typeof CHAIN_BREAKS | 0;
  return end === ChainEnd.Null
    ? undefined
    : { reason: CHAIN_BREAKS[end], address: record.u64(at + Chain.brokenAt) };
}

const listsEngines = ({ sType }: ChainLink): boolean =>
  sType === StructureType.VkDataGraphProcessingEngineCreateInfoARM;

export function poolCreateInfo(args: Arguments, span: number): PoolCreateInfo | undefined {
  const { record } = args;
  args.check(span, "pCreateInfo");
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, Create.words);
  const chain = chainAt(record, at + Create.pNext);
  return {
    sType: record.u32(at + Create.sType),
    chain,
    chainBreak: chainBreakAt(record, at + Create.pNext),
    flags: record.u32(at + Create.flags),
    queueFamilyIndex: record.u32(at + Create.queueFamilyIndex),
    engineList: chain.length > 0 ? chain.find(listsEngines)?.engineList : undefined,
  };
}

export function allocator(args: Arguments, span: number): Allocator | undefined {
  const { record } = args;
  if (record.isNull(span)) return undefined;
  args.check(span, "pAllocator");
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, Callbacks.words);
  return {
    pfnAllocation: record.flag(at + Callbacks.pfnAllocation),
    pfnReallocation: record.flag(at + Callbacks.pfnReallocation),
    pfnFree: record.flag(at + Callbacks.pfnFree),
    pfnInternalAllocation: record.flag(at + Callbacks.pfnInternalAllocation),
    pfnInternalFree: record.flag(at + Callbacks.pfnInternalFree),
  };
}

export function allocateInfo(args: Arguments, span: number): AllocateInfo | undefined {
  const { record } = args;
  args.check(span, "pAllocateInfo");
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, Allocate.words);
  return {
    sType: record.u32(at + Allocate.sType),
    chain: chainAt(record, at + Allocate.pNext),
    chainBreak: chainBreakAt(record, at + Allocate.pNext),
    level: record.u32(at + Allocate.level),
    commandBufferCount: record.u32(at + Allocate.commandBufferCount),
  };
}

function inheritanceInfo(args: Arguments, span: number): InheritanceInfo | undefined {
  const { record } = args;
  args.check(span, "pBeginInfo->pInheritanceInfo");
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, Inheritance.words);
  return {
    sType: record.u32(at + Inheritance.sType),
    chain: chainAt(record, at + Inheritance.pNext),
    chainBreak: chainBreakAt(record, at + Inheritance.pNext),
    occlusionQueryEnable: record.flag(at + Inheritance.occlusionQueryEnable),
    queryFlags: record.u32(at + Inheritance.queryFlags),
    pipelineStatistics: record.u32(at + Inheritance.pipelineStatistics),
  };
}

export function beginInfo(args: Arguments, span: number): BeginInfo | undefined {
  const { record } = args;
  args.check(span, "pBeginInfo");
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, Begin.words);
  return {
    sType: record.u32(at + Begin.sType),
    chain: chainAt(record, at + Begin.pNext),
    chainBreak: chainBreakAt(record, at + Begin.pNext),
    flags: record.u32(at + Begin.flags),
    inheritance: inheritanceInfo(args, at + Begin.pInheritanceInfo),
  };
}
