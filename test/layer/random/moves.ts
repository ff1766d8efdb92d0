// What a random program may try next. Whether a move is legal depends on those before it.
import fc from "fast-check";

export const QUEUES = 3;
/** The queue after the others. It takes only sparse binds, which then finish in order. */
export const BIND_QUEUE = QUEUES;
export const PRIMARIES = 4;
/** The buffers after the primaries. */
export const SECONDARIES = 2;
export const POOLS = 2;
export const FENCES = 3;
export const BINARIES = 2;
export const TIMELINES = 2;

const index = (count: number) => fc.nat(count - 1);
const perhaps = (count: number) => fc.option(index(count), { nil: undefined, freq: 2 });
const some = (count: number, minLength: number) =>
  fc.uniqueArray(index(count), { minLength, maxLength: 2 });
const kind = <Kind extends string>(name: Kind) => fc.constant(name);
const buffer = index(PRIMARIES + SECONDARIES);
/** A value relative to the last that was signalled; above it for a wait before its signal. */
const point = fc.record({ timeline: index(TIMELINES), offset: fc.integer({ min: -2, max: 1 }) });

const oneIn = (times: number) => index(times).map((drawn) => drawn === times - 1);

const batch = {
  fails: oneIn(8),
  losesDevice: oneIn(12),
  fence: perhaps(FENCES),
  waitBinary: perhaps(BINARIES),
  signalBinary: perhaps(BINARIES),
  waitPoint: fc.option(point, { nil: undefined, freq: 2 }),
  signalTimeline: perhaps(TIMELINES),
};

const submit = fc.record({
  kind: kind("submit"),
  queue: index(QUEUES),
  buffer: index(PRIMARIES),
  version2: fc.boolean(),
  ...batch,
});

const record = fc.record({
  kind: kind("record"),
  buffer,
  usage: fc.constantFrom("0", "simultaneous", "one-time"),
  secondary: perhaps(SECONDARIES),
});

const weighted = <T>(weight: number, arbitrary: fc.Arbitrary<T>) => ({ weight, arbitrary });

const move = fc.oneof(
  weighted(12, submit),
  weighted(2, fc.record({ kind: kind("bind"), ...batch })),
  weighted(8, record),
  weighted(2, fc.record({ kind: fc.constantFrom("reset", "free"), buffer })),
  weighted(1, fc.record({ kind: kind("reset-pool"), pool: index(POOLS) })),
  weighted(3, fc.record({ kind: kind("reset-fence"), fence: index(FENCES) })),
  weighted(3, fc.record({ kind: kind("wait"), fences: some(FENCES, 1), any: fc.boolean() })),
  weighted(
    3,
    fc.record({
      kind: kind("wait-value"),
      points: fc.array(point, { minLength: 1, maxLength: 2 }),
      any: fc.boolean(),
    }),
  ),
  weighted(1, fc.record({ kind: kind("poll"), point })),
  weighted(1, fc.record({ kind: kind("signal"), timeline: index(TIMELINES), fails: oneIn(3) })),
  weighted(
    1,
    fc.record({ kind: kind("eliminate"), signalled: index(FENCES), missed: index(FENCES) }),
  ),
  weighted(
    2,
    fc.record({ kind: fc.constantFrom("import-fence", "export-fence"), fence: index(FENCES) }),
  ),
  weighted(
    2,
    fc.record({ kind: fc.constantFrom("import-binary", "export-binary"), binary: index(BINARIES) }),
  ),
  weighted(1, fc.record({ kind: kind("hold"), point })),
  weighted(1, fc.record({ kind: kind("release") })),
  weighted(1, fc.record({ kind: kind("idle"), queue: index(QUEUES) })),
);

export const turns = fc.array(fc.record({ move, onWorker: oneIn(8) }), {
  maxLength: 80,
  size: "max",
});

export type Move = typeof move extends fc.Arbitrary<infer Value> ? Value : never;
export interface Turn {
  move: Move;
  onWorker: boolean;
}
export type MoveOf<Kind> = Extract<Move, { kind: Kind }>;
