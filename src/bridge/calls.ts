// Decoding calls for the rules to judge. `badPointers` and `badHandles` are taken last, once complete.
import type { TrackedBuffer } from "../model/buffer";
import type { Batch, BeginInfo, ChainLink, InheritanceInfo } from "../model/calls";
import type { Own, OwnCall } from "../model/device";
import type { CallSite } from "../model/views";
import { StructureType } from "../vulkan/constants";
import { RECORDED_COMMANDS, type RecordedCommand } from "../vulkan/registry";
import type { Arguments } from "./arguments";
import { LAYOUT } from "./layout";
import { CorruptRecord } from "./record";
import { Kind } from "./wire";

const {
  Allocate,
  Batch: BatchLayout,
  Begin,
  CreatePool,
  DestroyPool,
  Execute,
  Fences,
  Free,
  HandleAndFlags,
  Handles,
  Header,
  Object: ObjectLayout,
  Overlap,
  Recording,
  Submit,
} = LAYOUT;

const isEngineList = (link: ChainLink): boolean =>
  link.sType === StructureType.VkDataGraphProcessingEngineCreateInfoARM;
const listedBuffers = (): string => "pCommandBuffers";
const firstParameter = (): string => "commandBuffer";

export function decodeCreatePool(args: Arguments, at: number): OwnCall<"vkCreateCommandPool"> {
  const { record, site, device } = args;
  const info = args.structure(at + CreatePool.info, "pCreateInfo");
  const createInfo = info && {
    sType: info.sType,
    chain: info.chain,
    chainBreak: info.chainBreak,
    flags: record.u32(at + CreatePool.flags),
    queueFamilyIndex: record.u32(at + CreatePool.family),
    engineList: info.chain.find(isEngineList)?.engineList,
  };
  const allocator = args.allocator(at + CreatePool.allocator);
  args.pointer(at + CreatePool.result, "pCommandPool");
  return {
    event: "vkCreateCommandPool",
    site,
    device,
    createInfo,
    allocator,
    badPointers: args.badPointers,
    badHandles: args.badHandles,
  };
}

function decodeDestroyPool(args: Arguments, at: number): OwnCall {
  const pool = args.pool(at + DestroyPool.pool, "commandPool", true);
  const allocator = args.allocator(at + DestroyPool.allocator);
  const { site, device, badPointers, badHandles } = args;
  return { event: "vkDestroyCommandPool", site, device, pool, allocator, badPointers, badHandles };
}

function decodePoolAndFlags(
  event: "vkResetCommandPool" | "vkTrimCommandPool",
  args: Arguments,
  at: number,
): OwnCall {
  const pool = args.pool(at + HandleAndFlags.handle, "commandPool");
  const { record, site, device, badPointers, badHandles } = args;
  return {
    event,
    site,
    device,
    pool,
    flags: record.u32(at + HandleAndFlags.flags),
    badPointers,
    badHandles,
  };
}

function decodeAllocate(args: Arguments, at: number): OwnCall<"vkAllocateCommandBuffers"> {
  const { record } = args;
  const info = args.structure(at + Allocate.info, "pAllocateInfo");
  const pool = info && args.pool(at + Allocate.pool, "pAllocateInfo->commandPool");
  const commandBufferCount = record.u32(at + Allocate.buffers + Handles.count);
  args.pointer(at + Allocate.buffers + Handles.pointer, "pCommandBuffers", commandBufferCount);
  const allocateInfo = info && {
    sType: info.sType,
    chain: info.chain,
    chainBreak: info.chainBreak,
    level: record.u32(at + Allocate.level),
    commandBufferCount,
  };
  const { site, device, badPointers, badHandles } = args;
  return {
    event: "vkAllocateCommandBuffers",
    site,
    device,
    pool,
    allocateInfo,
    badPointers,
    badHandles,
  };
}

function decodeFree(args: Arguments, at: number): OwnCall {
  const pool = args.pool(at + Free.pool, "commandPool");
  const buffers = args.buffers(at + Free.buffers, listedBuffers, "", true);
  const { record, site, device, badPointers, badHandles } = args;
  const count = record.u32(at + Free.buffers + Handles.count);
  return {
    event: "vkFreeCommandBuffers",
    site,
    device,
    pool,
    count,
    buffers,
    badPointers,
    badHandles,
  };
}

function decodeInheritance(args: Arguments, at: number): InheritanceInfo | undefined {
  const { record } = args;
  const info = args.structure(at + Begin.inheritance, "pBeginInfo->pInheritanceInfo");
  return (
    info && {
      ...info,
      occlusionQueryEnable: record.flag(at + Begin.occlusionQuery),
      queryFlags: record.u32(at + Begin.queryFlags),
      pipelineStatistics: record.u32(at + Begin.statistics),
    }
  );
}

function decodeBeginInfo(args: Arguments, at: number): BeginInfo | undefined {
  const info = args.structure(at + Begin.info, "pBeginInfo");
  return (
    info && {
      sType: info.sType,
      chain: info.chain,
      chainBreak: info.chainBreak,
      flags: args.record.u32(at + Begin.flags),
      inheritance: args.record.flag(at + Begin.hasInheritance)
        ? decodeInheritance(args, at)
        : undefined,
    }
  );
}

function recordedCommand({ record }: Arguments): RecordedCommand {
  const command = RECORDED_COMMANDS[record.header(Header.command)];
  if (!command) throw new CorruptRecord("a recorded command is not a vkCmd* command");
  return command;
}

function decodeOnBuffer(kind: number, args: Arguments, at: number, buffer: TrackedBuffer): OwnCall {
  const { record, site, device, badPointers, badHandles } = args;
  switch (kind) {
    case Kind.Begin: {
      const beginInfo = decodeBeginInfo(args, at);
      return {
        event: "vkBeginCommandBuffer",
        site,
        device,
        buffer,
        beginInfo,
        badPointers: args.badPointers,
        badHandles,
      };
    }
    case Kind.End: {
      const commandCount = record.u32(at + Recording.commandCount);
      return {
        event: "vkEndCommandBuffer",
        site,
        device,
        buffer,
        commandCount,
        badPointers,
        badHandles,
      };
    }
    case Kind.ResetBuffer: {
      const flags = record.u32(at + HandleAndFlags.flags);
      return {
        event: "vkResetCommandBuffer",
        site,
        device,
        buffer,
        flags,
        badPointers,
        badHandles,
      };
    }
    case Kind.Execute:
      return {
        event: "vkCmdExecuteCommands",
        site,
        device,
        buffer,
        command: recordedCommand(args),
        commandCount: record.u32(at + Execute.recording + Recording.commandCount),
        count: record.u32(at + Execute.secondaries + Handles.count),
        secondaries: args.buffers(at + Execute.secondaries, listedBuffers),
        badPointers: args.badPointers,
        badHandles: args.badHandles,
      };
    default:
      return {
        event: "vkCmd",
        site,
        device,
        buffer,
        command: recordedCommand(args),
        badPointers,
        badHandles,
      };
  }
}

export function decodeSubmit(args: Arguments, at: number): OwnCall<"vkQueueSubmit"> {
  const { record, site, device } = args;
  const version = site.command === "vkQueueSubmit" ? 1 : 2;
  const array = version === 1 ? "pCommandBuffers" : "pCommandBufferInfos";
  const member = version === 1 ? "" : ".commandBuffer";
  args.pointer(at + Submit.pointer, "pSubmits", record.u32(at + Submit.count));
  const batches = record.array(
    at + Submit.batches,
    BatchLayout.words,
    (batch, index): Batch<Own> => ({
      isProtected: record.flag(batch + BatchLayout.isProtected),
      buffers: args.buffers(
        batch + BatchLayout.buffers,
        () => `pSubmits[${index}].${array}`,
        member,
      ),
      waits: args.semaphores(batch + BatchLayout.waits),
      signals: args.semaphores(batch + BatchLayout.signals),
    }),
  );
  const fenceKey = record.key(at + Submit.fence);
  const fence = device.fences.get(fenceKey);
  return {
    event: "vkQueueSubmit",
    site,
    device,
    version,
    batches,
    fence,
    queue: device.queues.get(record.key(at + Submit.queue)),
    hasUnknownFence: !fence && fenceKey !== 0,
    badPointers: args.badPointers,
    badHandles: args.badHandles,
  };
}

export function decodeOverlap(args: Arguments, at: number, otherSite: CallSite): OwnCall {
  const { record, site, device, badPointers, badHandles } = args;
  const poolKey = record.key(at + Overlap.pool);
  return {
    event: "threadOverlap",
    site,
    device,
    badPointers,
    badHandles,
    pool: device.pools.get(poolKey) ?? device.model.tracePool(device, poolKey),
    buffer: device.model.traceBuffer(record.key(at + Overlap.buffer)),
    reads: record.flag(at + Overlap.reads),
    other: { site: otherSite, reads: record.flag(at + Overlap.otherReads) },
  };
}

/** Undefined for a kind that no rule judges. */
export function decodeCall(kind: number, args: Arguments): OwnCall | undefined {
  const { record, site, device, badPointers, badHandles } = args;
  const at = record.body;
  switch (kind) {
    case Kind.CreatePool:
      return decodeCreatePool(args, at);
    case Kind.DestroyPool:
      return decodeDestroyPool(args, at);
    case Kind.ResetPool:
      return decodePoolAndFlags("vkResetCommandPool", args, at);
    case Kind.TrimPool:
      return decodePoolAndFlags("vkTrimCommandPool", args, at);
    case Kind.Allocate:
      return decodeAllocate(args, at);
    case Kind.Free:
      return decodeFree(args, at);
    case Kind.Begin:
    case Kind.End:
    case Kind.ResetBuffer:
    case Kind.Command:
    case Kind.Execute: {
      // Each of these bodies begins with the buffer.
      const buffer = args.buffer(at, firstParameter);
      return buffer
        ? decodeOnBuffer(kind, args, at, buffer)
        : { event: "staleBuffer", site, device, badPointers, badHandles: args.badHandles };
    }
    case Kind.Submit:
      return decodeSubmit(args, at);
    case Kind.ResetFences: {
      const fences = record.array(at + Fences.fences, 2, (fence) =>
        device.fences.get(record.key(fence)),
      );
      return { event: "vkResetFences", site, device, fences, badPointers, badHandles };
    }
    case Kind.DestroyFence: {
      const fence = device.fences.get(record.key(at + ObjectLayout.handle));
      return { event: "vkDestroyFence", site, device, fence, badPointers, badHandles };
    }
    case Kind.DestroyDevice:
      return { event: "vkDestroyDevice", site, device, badPointers, badHandles };
    default:
      return undefined;
  }
}
