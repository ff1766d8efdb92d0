// Calls on pools and command buffers.
import type { TrackedBuffer } from "../../../model/commands/objects";
import { NOTHING_NAMED, type ModelCall } from "../../../model/effects/calls";
import { QueueCreateFlag } from "../../../vulkan/constants";
import { RECORDED_COMMANDS, type RecordedCommand } from "../../../vulkan/registry";
import type { CallSite } from "../../../model/api/views";
import { LAYOUT } from "../../layout";
import { CorruptRecord } from "../../record";
import type { Arguments, Decoder, Decoders } from "../arguments";
import { decodeNamed } from "./named";
import { continuationAt } from "./passes";
import { allocateInfo, allocator, beginInfo, poolCreateInfo } from "./structures";

const {
  Header,
  Overlap,
  VkCommandBufferAllocateInfo: AllocateInfo,
  vkAllocateCommandBuffers: Allocate,
  vkBeginCommandBuffer: Begin,
  vkCmdExecuteCommands: Execute,
  vkCreateCommandPool: Create,
  vkDestroyCommandPool: Destroy,
  vkFreeCommandBuffers: Free,
  vkResetCommandBuffer: ResetBuffer,
  vkResetCommandPool: Reset,
  vkTrimCommandPool: Trim,
} = LAYOUT;

function recordedCommand({ record }: Arguments): RecordedCommand {
  const command = RECORDED_COMMANDS[record.header(Header.command)];
  if (!command) throw new CorruptRecord("a recorded command is not a vkCmd* command");
  return command;
}

/** For a body that begins with the command buffer. */
function onBuffer(
  decode: (args: Arguments, at: number, buffer: TrackedBuffer) => ModelCall,
): Decoder {
  return (args, at) => {
    const buffer = args.buffer(at, "commandBuffer");
    return buffer ? decode(args, at, buffer) : args.call("staleBuffer", {});
  };
}

export const POOL_DECODERS = {
  vkCreateCommandPool(args, at) {
    const createInfo = poolCreateInfo(args, at + Create.pCreateInfo);
    const callbacks = allocator(args, at + Create.pAllocator);
    args.check(at + Create.pCommandPool, "pCommandPool");
    return args.call("vkCreateCommandPool", {
      createInfo,
      allocator: callbacks,
      made: args.made(at + Create.pCommandPool),
    });
  },
  vkDestroyCommandPool: (args, at) =>
    args.call("vkDestroyCommandPool", {
      pool: args.pool(at + Destroy.commandPool, "commandPool", true),
      allocator: allocator(args, at + Destroy.pAllocator),
    }),
  vkResetCommandPool: (args, at) =>
    args.call("vkResetCommandPool", {
      pool: args.pool(at + Reset.commandPool, "commandPool"),
      flags: args.record.u32(at + Reset.flags),
    }),
  vkTrimCommandPool: (args, at) =>
    args.call("vkTrimCommandPool", {
      pool: args.pool(at + Trim.commandPool, "commandPool"),
      flags: args.record.u32(at + Trim.flags),
    }),
  vkAllocateCommandBuffers(args, at) {
    const info = allocateInfo(args, at + Allocate.pAllocateInfo);
    const poolAt =
      args.record.item(at + Allocate.pAllocateInfo, AllocateInfo.words) + AllocateInfo.commandPool;
    args.check(at + Allocate.pCommandBuffers, "pCommandBuffers", info?.commandBufferCount);
    return args.call("vkAllocateCommandBuffers", {
      pool: info && args.pool(poolAt, "pAllocateInfo->commandPool"),
      allocateInfo: info,
      made: args.made(at + Allocate.pCommandBuffers),
    });
  },
  vkFreeCommandBuffers(args, at) {
    const count = args.record.u32(at + Free.commandBufferCount);
    return args.call("vkFreeCommandBuffers", {
      pool: args.pool(at + Free.commandPool, "commandPool"),
      count,
      buffers: args.buffers(count, at + Free.pCommandBuffers, "pCommandBuffers", "", true),
    });
  },
  vkBeginCommandBuffer: onBuffer((args, at, buffer) =>
    args.call("vkBeginCommandBuffer", {
      buffer,
      beginInfo: beginInfo(args, at + Begin.pBeginInfo),
      continuation: continuationAt(args, at + Begin.pBeginInfo),
    }),
  ),
  vkEndCommandBuffer: onBuffer((args, _at, buffer) =>
    args.call("vkEndCommandBuffer", {
      buffer,
      commandCount: args.record.header(Header.commandCount),
    }),
  ),
  vkResetCommandBuffer: onBuffer((args, at, buffer) =>
    args.call("vkResetCommandBuffer", { buffer, flags: args.record.u32(at + ResetBuffer.flags) }),
  ),
  vkCmdExecuteCommands: onBuffer((args, at, buffer) => {
    const count = args.record.u32(at + Execute.commandBufferCount);
    return args.call("vkCmdExecuteCommands", {
      buffer,
      ...NOTHING_NAMED,
      command: recordedCommand(args),
      commandCount: args.record.header(Header.commandCount),
      count,
      args: { commandBufferCount: count },
      secondaries: args.buffers(count, at + Execute.pCommandBuffers, "pCommandBuffers"),
    });
  }),
  vkDestroyDevice: (args) => args.call("vkDestroyDevice", {}),
} satisfies Decoders;

/** For a record of the kind Command. */
export const decodeCommand = onBuffer((args, at, buffer) => {
  const command = recordedCommand(args);
  return args.call("vkCmd", {
    buffer,
    command,
    ...decodeNamed(args, at + LAYOUT.Command.names, buffer, command),
  });
});

/** For a record of the kind Overlap. */
export function decodeOverlap(args: Arguments, at: number, otherSite: CallSite): ModelCall {
  const { record, device } = args;
  const queueKey = record.key(at + Overlap.queue);
  const queue = device.queues.get(queueKey);
  if (queue && queue.flags & QueueCreateFlag.InternallySynchronised)
    return args.call("nothing", {});
  if (queueKey !== 0) return args.call("queueOverlap", { queue, other: otherSite });
  const poolKey = record.key(at + Overlap.pool);
  return args.call("threadOverlap", {
    pool: device.pools.get(poolKey) ?? device.model.tracePool(device, poolKey),
    buffer: device.model.traceBuffer(record.key(at + Overlap.buffer)),
    reads: record.flag(at + Overlap.reads),
    other: { site: otherSite, reads: record.flag(at + Overlap.otherReads) },
  });
}
