// The checker is fed damaged logs. It may call one corrupt, but never hangs or fails otherwise.
import fc from "fast-check";
import { LAYOUT } from "../../src/bridge/layout";
import { followLog } from "../../src/bridge/log";
import type { LogEnd } from "../../src/bridge/checker-end";
import { CorruptRecord } from "../../src/bridge/record";
import { Kind, Limit, Mode, ReplyFlag } from "../../src/bridge/wire";
import { Checker } from "../../src/checker/checker";
import { Patience } from "../../src/checker/process/patience";
import { Program } from "../../src/checker/program";
import { Reporter } from "../../src/checker/reporting/reporter";
import type { Symboliser } from "../../src/symbols/symbols";
import { OPENING, anyRecord, record } from "./records";

const options = { seed: 20_049, numRuns: Number(process.env.VKPOOL_FUZZ_RUNS ?? 200) };
const { Header, Reply } = LAYOUT;
const memory = {
  log: new ArrayBuffer(Limit.LogBytes),
  bulk: new ArrayBuffer(Limit.RecordBytes),
  reply: new ArrayBuffer(Limit.ReplyBytes),
};
const noSymbols = { resolve: (stacks: unknown) => stacks } as Symboliser;

const STACK = record("Stack", {}, { mode: Mode.Ask, frames: [1, 2] });

/** Hands over one record at a time. Like the shim it sends a stack when asked, to get the finding. */
function endFor(records: readonly number[][]): LogEnd {
  const waiting = [...records];
  const log = new Uint32Array(memory.log);
  return {
    ...memory,
    next(tail, replied) {
      const flags = replied ? (new Uint32Array(memory.reply)[Reply.flags] ?? 0) : 0;
      const words = flags & ReplyFlag.NeedsStack ? STACK : (waiting.shift() ?? []);
      // Zeros follow, so that no run depends on what an earlier one left.
      const start = (tail % Limit.LogBytes) / 4;
      log.fill(0, start, start + 4096).set(words.slice(0, log.length - start), start);
      return 4 * words.length;
    },
  };
}

async function check(records: readonly number[][]): Promise<Checker> {
  const program = new Program(0);
  const reporter = new Reporter(program, noSymbols, undefined);
  const checker = new Checker(program, {
    reporter,
    programId: 0,
    packageEntry: "",
    precomputedStates: () => [],
    patience: new Patience({ beat: () => undefined, setTimeout: () => undefined }),
  });
  await followLog(endFor([...OPENING, ...records]), checker.handle);
  checker.finish();
  return checker;
}

async function survives(records: readonly number[][]): Promise<void> {
  try {
    await check(records);
  } catch (error) {
    if (!(error instanceof CorruptRecord)) throw error;
  }
}

/** Orders rise along the log. */
const numbered = (records: number[][]): number[][] =>
  records.map((record, index) => {
    const copy = new Uint32Array(record);
    copy[Header.order] = 100 + index;
    return [...copy];
  });

test("the opening gives the fuzzed records objects to name", async () => {
  const { model } = await check([]);
  expect([model.devices.size, model.created.pools, model.buffers.size]).toEqual([1, 1, 3]);
});

test("well-formed records in any order", async () => {
  const records = fc.array(anyRecord, { maxLength: 60, size: "max" }).map(numbered);
  await fc.assert(fc.asyncProperty(records, survives), options);
});

test("records with words overwritten", async () => {
  const value = fc.oneof(fc.nat(64), fc.nat(2 ** 32 - 1), fc.constantFrom(Kind.Bulk, Mode.Ask));
  const damaged = fc
    .tuple(anyRecord, fc.array(fc.tuple(fc.nat(), value), { maxLength: 2 }))
    .map(([record, changes]) => {
      const copy = [...record];
      for (const [at, word] of changes) copy[at % copy.length] = word;
      return copy;
    });
  await fc.assert(fc.asyncProperty(fc.array(damaged, { maxLength: 20 }), survives), options);
});
