// Calls on events.
import type { EventState } from "../../../model/sync/event";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import type { Decoder, Decoders } from "../arguments";

const L = LAYOUT;

const stageMask = (record: RecordReader, at: number): bigint =>
  BigInt(record.u32(at + L.vkCmdSetEvent.stageMask));

const BARRIERS = [
  [L.VkDependencyInfo.pMemoryBarriers, L.VkMemoryBarrier2],
  [L.VkDependencyInfo.pBufferMemoryBarriers, L.VkBufferMemoryBarrier2],
  [L.VkDependencyInfo.pImageMemoryBarriers, L.VkImageMemoryBarrier2],
] as const;

function sourceStages(record: RecordReader, at: number): bigint {
  const info = record.item(at + L.vkCmdSetEvent2.pDependencyInfo, L.VkDependencyInfo.words);
  return BARRIERS.flatMap(([span, { words, srcStageMask }]) =>
    record.array(info + span, words, (barrier) => record.u64(barrier + srcStageMask)),
  ).reduce((all, stages) => all | stages, 0n);
}

/** The four commands begin alike. */
function recordedChange(
  to: EventState,
  stagesOf: (record: RecordReader, at: number) => bigint,
): Decoder {
  return (args, at) =>
    args.call("recordEventChange", {
      buffer: args.find(args.device.model.buffers, at + L.vkCmdSetEvent.commandBuffer),
      target: args.find(args.device.events, at + L.vkCmdSetEvent.event),
      to,
      stages: stagesOf(args.record, at),
      commandCount: args.record.header(L.Header.commandCount),
    });
}

export const EVENT_DECODERS = {
  vkSetEvent: (args, at) =>
    args.call("changeEvent", {
      target: args.find(args.device.events, at + L.vkSetEvent.event),
      to: "set",
    }),
  vkResetEvent: (args, at) =>
    args.call("changeEvent", {
      target: args.find(args.device.events, at + L.vkResetEvent.event),
      to: "reset",
    }),
  vkGetEventStatus: (args, at) =>
    args.call("pollEvent", {
      target: args.find(args.device.events, at + L.vkGetEventStatus.event),
      outcome: args.outcome(),
    }),
  vkCmdSetEvent: recordedChange("set", stageMask),
  vkCmdResetEvent: recordedChange("reset", stageMask),
  vkCmdSetEvent2: recordedChange("set", sourceStages),
  vkCmdResetEvent2: recordedChange("reset", (record, at) =>
    record.u64(at + L.vkCmdResetEvent2.stageMask),
  ),
} satisfies Decoders;
