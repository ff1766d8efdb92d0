// The calls that reach the checker only because a rule has opted in to them.
import type { Key } from "../../model/basics/tracked";
import type { TrackedDevice } from "../../model/device/device";
import type { ModelCall, OptIn } from "../../model/effects/calls";
import { objectTypeNamed } from "../../vulkan/objects";
import { ALIASES, PARAMETERS } from "../../vulkan/parameters";
import { COMMANDS, LAYOUT, OBJECT_CALL_BODIES, PROMOTED } from "../layout";
import { CorruptRecord, type RecordReader } from "../record";
import { OptInFlag } from "../wire";
import type { Arguments, Decoder } from "./arguments";
import { decodeCommand } from "./commands/pools";

const SPAN_WORDS = 2;

type Reader = (bytes: Buffer, index: number) => number | bigint | boolean;

const READERS: Record<string, Reader | undefined> = {
  VkBool32: (bytes, index) => bytes.readUInt32LE(4 * index) !== 0,
  float: (bytes, index) => bytes.readFloatLE(4 * index),
  uint16_t: (bytes, index) => bytes.readUInt16LE(2 * index),
  int32_t: (bytes, index) => bytes.readInt32LE(4 * index),
  uint32_t: (bytes, index) => bytes.readUInt32LE(4 * index),
  int64_t: (bytes, index) => bytes.readBigInt64LE(8 * index),
  uint64_t: (bytes, index) => bytes.readBigUInt64LE(8 * index),
};

/** An array that cannot be read is empty. */
function valuesAt(record: RecordReader, span: number, type: string): unknown[] {
  const read = READERS[type];
  if (!read) throw new CorruptRecord(`an argument is of the type ${type}, which has no reader`);
  const bytes = record.bytes(span, Number(/16|64/.exec(type)?.[0] ?? 32) / 8);
  return Array.from({ length: record.count(span) }, (_, index) => read(bytes, index));
}

function objectOf(device: TrackedDevice, type: string, key: Key): object | undefined {
  switch (type) {
    case "VkQueue":
      return device.queues.get(key);
    case "VkFence":
      return device.fences.get(key);
    case "VkSemaphore":
      return device.semaphores.get(key);
    case "VkCommandPool":
      return device.pools.get(key);
    case "VkCommandBuffer":
      return device.model.buffers.get(key);
    default:
      return device.objects.get(objectTypeNamed(type).index, key);
  }
}

function optInAt({ record, device, site }: Arguments, spans: number): OptIn {
  const event = ALIASES[site.command] ?? site.command;
  const parameters = PARAMETERS[event];
  if (!parameters) throw new CorruptRecord("no rule can opt in to a record's command");
  const args: Record<string, unknown> = {};
  const objects: Record<string, unknown> = {};
  parameters.forEach(({ name, type, length, isHandle, isArray }, index) => {
    const span = record.item(spans, SPAN_WORDS, index);
    const values = isHandle
      ? record.keys(span).map((key) => objectOf(device, type, key))
      : valuesAt(record, span, type);
    (isHandle ? objects : args)[name] = isArray || length ? values : values[0];
  });
  return { event, args, ...objects };
}

/** For a record of the kind OptIn. That of a `vkCmd*` command stands for its record of the kind Command too. */
export const decodeOptIn: Decoder = (args, at) => {
  const call = args.site.command.startsWith("vkCmd")
    ? decodeCommand(args, at)
    : args.call("nothing", {});
  if (call.event === "staleBuffer") return call;
  return Object.assign(call, { optIn: optInAt(args, at + LAYOUT.Command.arguments) });
};

/** For a creation that is applied already. A program may ask for a swapchain's images again, which makes none. */
export function createdIn(args: Arguments, { created }: ModelCall<"createObjects">): ModelCall {
  const order = args.record.number(args.record.start + LAYOUT.Header.began);
  const objects = created
    .map(({ type, key }) => args.device.objects.get(type.index, key))
    .filter((object) => object?.createdBy.order === order);
  return args.call(
    "nothing",
    objects.length > 0 ? { optIn: { event: "createObjects", objects } } : {},
  );
}

/** The `OptInFlag` bits of each command, or nothing if no rule has opted in. */
export function optInFlagsFor(events: ReadonlySet<string>): number[] {
  if (events.size === 0) return [];
  return COMMANDS.map((name) => {
    const isCreation = OBJECT_CALL_BODIES[PROMOTED[name] ?? name] === "Creation";
    return (
      (events.has(ALIASES[name] ?? name) ? OptInFlag.Arguments : 0) |
      (isCreation && events.has("createObjects") ? OptInFlag.NewObjects : 0)
    );
  });
}
