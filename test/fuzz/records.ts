// Records for the log's fuzzer, laid out from the wire format's own definition.
import fc from "fast-check";
import { LAYOUT, type StructName } from "../../src/bridge/layout";
import { COMMANDS, Kind, Mode, STRUCTS } from "../../src/bridge/wire";

type Fields = { [field: string]: Value | undefined };
type Value = number | string | Fields | Value[];
type KindName = keyof typeof Kind;

const isStruct = (type: string): type is StructName => type in STRUCTS;
const wordsOf = (type: string): number =>
  isStruct(type) ? LAYOUT[type].words : type === "u32" ? 1 : 2;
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
  if (type === "f64") return wordsIn(Float64Array.of(Number(value)));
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
  const offsets: Record<string, number> = LAYOUT[type];
  for (const [field, fieldType] of Object.entries(STRUCTS[type])) {
    const part = encode(fieldType, (value as Fields)[field], payload);
    words.splice(offsets[field] ?? 0, part.length, ...part);
  }
  return words;
}

/** The kinds whose body is not the struct of the same name. */
const BODIES: Record<Exclude<KindName, StructName | "Padding" | "Bulk">, StructName> = {
  Configure: "Stack",
  DestroyInstance: "Stack",
  DestroyDevice: "Stack",
  ResetPool: "HandleAndFlags",
  TrimPool: "HandleAndFlags",
  ResetBuffer: "HandleAndFlags",
  End: "Recording",
  Command: "Recording",
  BindSparse: "Submit",
  CreateFence: "Object",
  ResetFences: "Fences",
  DestroyFence: "Object",
  DestroyObject: "Object",
  Share: "Object",
  SignalSemaphore: "Object",
  HostEvent: "Object",
};

const bodyOf = (kind: KindName): StructName =>
  isStruct(kind) ? kind : BODIES[kind as keyof typeof BODIES];

export function record(kind: KindName, body: Value, header: Fields = {}): number[] {
  const payload: number[] = [];
  const words = [
    ...encode("Header", { kind: Kind[kind], owner: 1, thread: 1, ...header }, payload),
    ...encode(bodyOf(kind), body, payload),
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
  ...[1, 2].map((handle) => record("Queue", { handle })),
  ...[1, 2].map((handle) => record("CreateFence", { handle })),
  ...[1, 2].map((handle) => record("CreateSemaphore", { handle, timeline: handle - 1 })),
  record("CreatePool", { handle: 1 }),
  record("Allocate", { pool: 1, buffers: { count: 2, items: [1, 2] } }),
  record("Allocate", { pool: 1, level: 1, buffers: { count: 1, items: [3] } }),
];

const mostly = <T>(usual: fc.Arbitrary<T>, rare: fc.Arbitrary<T>): fc.Arbitrary<T> =>
  fc.oneof({ arbitrary: usual, weight: 9 }, { arbitrary: rare, weight: 1 });
const anyNumber = mostly(fc.nat(3), fc.oneof(fc.nat(64), fc.nat(2 ** 32 - 1)));

function anyValue(type: string): fc.Arbitrary<Value> {
  if (type === "text") return fc.string({ unit: "binary", maxLength: 8 });
  if (type === "f64") return fc.nat(200);
  if (type === "Pointer") return fc.record({ status: mostly(fc.constant(0), anyNumber) });
  if (type.endsWith("[]")) return fc.array(anyValue(type.slice(0, -2)), { maxLength: 3 });
  if (!isStruct(type)) return anyNumber;
  const fields = Object.entries(STRUCTS[type]).map(([name, inner]) => [name, anyValue(inner)]);
  return fc.record(Object.fromEntries(fields)) as fc.Arbitrary<Value>;
}

const anyOfKind = (kind: KindName): fc.Arbitrary<number[]> =>
  fc
    .tuple(
      anyValue(bodyOf(kind)),
      fc.constantFrom(...Object.values(Mode)),
      kind === "Command" || kind === "Execute" ? fc.nat(100) : fc.nat(COMMANDS.length - 1),
    )
    .map(([body, mode, command]) => record(kind, body, { mode, command }));

const KINDS = (Object.keys(Kind) as KindName[]).filter((kind) => Kind[kind] > Kind.Bulk);
/** These move the model on. Many of the others end a run early. */
const COMMON_KINDS: KindName[] = ["Begin", "End", "Execute", "Submit", "Wait"];

export const anyRecord = fc.oneof(
  fc.oneof(...KINDS.map(anyOfKind)),
  fc.oneof(...COMMON_KINDS.map(anyOfKind)),
);
