// Records for the log's fuzzer, laid out from the wire format's own definition.
import fc from "fast-check";
import { ALL_STRUCTS, LAYOUTS } from "../../scripts/wire/format";
import { INTERCEPTED } from "../../src/bridge/intercepted";
import { COMMANDS, LAYOUT } from "../../src/bridge/layout";
import { Kind, Mode } from "../../src/bridge/wire";

type Fields = { [field: string]: Value | undefined };
type Value = number | string | Fields | Value[];

const isStruct = (type: string): boolean => type in ALL_STRUCTS;
const wordsOf = (type: string): number =>
  isStruct(type) ? LAYOUTS[type].words : type === "u32" ? 1 : 2;
const bodyOf = (name: string): string => (isStruct(name) ? name : "Stack");
const zeros = (words: number): number[] => new Array<number>(words).fill(0);
const wordsIn = (view: ArrayBufferView): number[] => [...new Uint32Array(view.buffer)];

function addSpan(payload: number[], count: number, words: number[]): number[] {
  const offset = 4 * payload.length;
  payload.push(...words, ...zeros(words.length % 2));
  return [offset, count];
}

/** What is left out is zero. */
function encode(type: string, value: Value | undefined, payload: number[]): number[] {
  if (value === undefined) return zeros(wordsOf(type));
  if (type === "u32") return [Number(value)];
  if (type === "u64") return wordsIn(BigUint64Array.of(BigInt(Number(value))));
  if (type === "text") {
    const text = Buffer.from(String(value));
    const padded = new Uint8Array(4 * Math.ceil(text.length / 4));
    padded.set(text);
    return addSpan(payload, text.length, wordsIn(padded));
  }
  if (!isStruct(type)) {
    const items = value as Value[];
    const words = items.flatMap((item) => encode(type.slice(0, -2), item, payload));
    return addSpan(payload, items.length, words);
  }
  const words = zeros(wordsOf(type));
  for (const [field, fieldType] of Object.entries(ALL_STRUCTS[type])) {
    const part = encode(fieldType, (value as Fields)[field], payload);
    words.splice(LAYOUTS[type][field], part.length, ...part);
  }
  return words;
}

/** A record of that kind, or an intercepted call of that name. */
export function record(name: string, body: Value, header: Fields = {}): number[] {
  const payload: number[] = [];
  const identity =
    name in Kind ? { kind: Kind[name] } : { kind: Kind.Call, command: COMMANDS.indexOf(name) };
  const words = [
    ...encode("Header", { ...identity, owner: 1, thread: 1, ...header }, payload),
    ...encode(bodyOf(name), body, payload),
  ];
  words[LAYOUT.Header.payload] = 4 * words.length;
  words[LAYOUT.Header.size] = 4 * (words.length + payload.length);
  return [...words, ...payload];
}

/** Makes objects whose handles are 1 to 3, which is what most fuzzed numbers are. */
export const OPENING: readonly number[][] = [
  record("Instance", {}),
  record("Configure", {}, { mode: Mode.Ask }),
  record("Device", { handle: 1, instance: 1, queueCount: 2, families: [{ flags: 7 }] }),
  ...[1, 2].flatMap((handle) => [
    record("vkGetDeviceQueue", { pQueue: [handle] }),
    record("vkCreateFence", { pFence: [handle] }),
    record("vkCreateEvent", { pEvent: [handle] }),
    record("vkCreateSemaphore", {
      pCreateInfo: [{ VkSemaphoreTypeCreateInfo: [{ semaphoreType: handle - 1 }] }],
      pSemaphore: [handle],
    }),
  ]),
  record("vkCreateCommandPool", { pCommandPool: [1] }),
  record("vkAllocateCommandBuffers", {
    pAllocateInfo: [{ commandPool: 1 }],
    pCommandBuffers: [1, 2],
  }),
  record("vkAllocateCommandBuffers", {
    pAllocateInfo: [{ commandPool: 1, level: 1 }],
    pCommandBuffers: [3],
  }),
];

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>): fc.Arbitrary<T> =>
  fc.oneof({ arbitrary: usual, weight: 9 }, { arbitrary: rare, weight: 1 });
const anyNumber = mostly(fc.nat(3), fc.oneof(fc.nat(64), fc.nat(2 ** 32 - 1)));

function anyValue(type: string): fc.Arbitrary<Value> {
  if (type === "text") return fc.string({ unit: "binary", maxLength: 8 });
  if (type.endsWith("[]")) return fc.array(anyValue(type.slice(0, -2)), { maxLength: 3 });
  if (!isStruct(type)) return anyNumber;
  const fields = Object.entries(ALL_STRUCTS[type]).map(([name, inner]) => [name, anyValue(inner)]);
  return fc.record(Object.fromEntries(fields)) as fc.Arbitrary<Value>;
}

const anyMode = fc.constantFrom(...Object.values(Mode));
const anyResult = mostly(fc.constant(0), fc.constantFrom(1, 2, 3, 4, -1, -4));

function anyNamed(name: string): fc.Arbitrary<number[]> {
  const header = fc.record({
    mode: anyMode,
    result: anyResult.map((result) => result >>> 0),
    began: fc.nat(200),
    ...(name in Kind
      ? { command: fc.nat(name === "Command" ? 100 : COMMANDS.length - 1) }
      : {
          kind: mostly<number>(
            fc.constant(Kind.Call),
            fc.constantFrom(Kind.Failure, Kind.Precheck),
          ),
        }),
  });
  return fc
    .tuple(anyValue(bodyOf(name)), header)
    .map(([body, fields]) => record(name, body, fields));
}

const NAMES = [
  ...Object.keys(Kind).filter((kind) => Kind[kind] > Kind.Bulk),
  ...Object.keys(INTERCEPTED),
];
/** These move the model on. Many of the others end a run early. */
const COMMON_NAMES = [
  "vkBeginCommandBuffer",
  "vkEndCommandBuffer",
  "vkCmdExecuteCommands",
  "vkQueueSubmit",
  "vkWaitForFences",
  "vkWaitSemaphores",
];

export const anyRecord = fc.oneof(
  fc.oneof(...NAMES.map(anyNamed)),
  fc.oneof(...COMMON_NAMES.map(anyNamed)),
);
