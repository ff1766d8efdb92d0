// Records of the kind Holds. They are copied as they are, and decoded only if they come to matter.
import type { CallSite, Thread } from "../../model/api/views";
import { holdingsOf, noteFirstAction } from "../../model/commands/lifecycle";
import type { TrackedBuffer } from "../../model/commands/objects";
import type { TrackedDevice } from "../../model/device/device";
import type { UnreadNames } from "../../model/objects/holdings";
import { Naming, type Manner } from "../../model/objects/namings";
import type { TrackedObject } from "../../model/objects/object";
import { Program } from "../../model/objects/programs";
import { COMMANDS, LAYOUT } from "../layout";
import { RecordReader } from "../record";
import { Role } from "../wire-objects";
import { userType } from "./named";

const { Hold, Holds } = LAYOUT;
/** Allocating a typed array costs more than all else that a short recording needs. */
const MOST_SPARES = 256;
const LARGEST_SPARE_WORDS = 1 << 18;
const FIRST_WORDS = 4 * Hold.words;

/** What a record does not say of its commands. */
export interface Circumstances {
  readonly latestCall: number;
  threadOf(id: number): Thread;
  stackOf(record: RecordReader): readonly number[] | undefined;
}

/** The holds of one or more records, up to the word `end`. */
interface Stretch {
  end: number;
  readonly latestCall: number;
  readonly stack: readonly number[] | undefined;
}

function siteAt(
  words: RecordReader,
  at: number,
  circumstances: Circumstances,
  stack: CallSite["stack"],
): CallSite {
  return {
    command: COMMANDS[words.u32(at + Hold.command)] ?? "",
    number: 0,
    thread: circumstances.threadOf(words.u32(at + Hold.thread)),
    address: words.number(at + Hold.site),
    stack,
  };
}

const spares: Uint32Array<ArrayBuffer>[] = [];

class CopiedHolds implements UnreadNames {
  private words = spares.pop() ?? new Uint32Array(FIRST_WORDS);
  private length = 0;
  private readonly stretches: Stretch[] = [];

  constructor(
    private readonly buffer: TrackedBuffer,
    private readonly device: TrackedDevice,
    private readonly circumstances: Circumstances,
  ) {}

  append(record: RecordReader, first: number, count: number): void {
    const end = this.length + count;
    if (end > this.words.length) {
      const larger = new Uint32Array(2 * end);
      larger.set(this.words);
      this.words = larger;
    }
    record.copyWords(first, count, this.words, this.length);
    this.length = end;
    const { latestCall } = this.circumstances;
    const stack = this.circumstances.stackOf(record);
    const last = this.stretches.at(-1);
    if (last?.latestCall === latestCall && last.stack === stack) last.end = end;
    else this.stretches.push({ end, latestCall, stack });
  }

  read(): Naming[] {
    const words = new RecordReader(this.words.buffer);
    const namings: Naming[] = [];
    let at = 0;
    for (const { end, latestCall, stack } of this.stretches) {
      for (; at < end; at += Hold.words) {
        const { objects, manner } = this.namedAt(words, at, latestCall);
        for (const object of objects) {
          const call = siteAt(words, at, this.circumstances, stack);
          namings.push(new Naming(this.buffer, object, manner, call));
        }
      }
    }
    return namings;
  }

  release(): void {
    if (spares.length < MOST_SPARES && this.words.length <= LARGEST_SPARE_WORDS)
      spares.push(this.words);
  }

  /** A handle may belong to a newer object by now. */
  private objectAt(type: number, key: number | bigint, latestCall: number): TrackedObject[] {
    const object = this.device.objects.get(type, key);
    return object && object.createdBy.number <= latestCall ? [object] : [];
  }

  private namedAt(
    words: RecordReader,
    at: number,
    latestCall: number,
  ): { objects: readonly TrackedObject[]; manner?: Manner } {
    const role = words.u32(at + Hold.role);
    const slot = words.u32(at + Hold.slot);
    if (role === Role.FirstAction) return { objects: [] };
    if (role === Role.Address) {
      const space = this.device.objects.addresses;
      const range = {
        address: words.u64(at + Hold.handle),
        size: words.u64(at + Hold.detail),
        usage: slot > 0 && slot <= 64 ? 1n << BigInt(slot - 1) : 0n,
      };
      return {
        objects: space.covering(range, latestCall),
        manner: { as: "address", range, space },
      };
    }
    const objects = this.objectAt(
      words.u32(at + Hold.type),
      words.key(at + Hold.handle),
      latestCall,
    );
    if (role === Role.Queries) {
      const [first, count] = [words.u32(at + Hold.detail), words.u32(at + Hold.detail + 1)];
      return { objects, manner: { as: "queries", first, count } };
    }
    const usedBy = userType(role);
    if (!usedBy) return { objects };
    const [user] = this.objectAt(usedBy.index, words.key(at + Hold.detail), latestCall);
    const program = user?.detailsAs(Program);
    return program
      ? { objects, manner: { as: "draw", program, setNumber: slot } }
      : { objects: [] };
  }
}

export function takeHolds(
  record: RecordReader,
  device: TrackedDevice,
  circumstances: Circumstances,
): void {
  const buffer = device.model.buffers.get(record.key(record.body + Holds.commandBuffer));
  const holdings = buffer && holdingsOf(buffer, device.objects.backlog);
  if (!holdings) return;
  const first = record.first(record.body + Holds.holds, Hold.words);
  const count = record.count(record.body + Holds.holds) * Hold.words;
  for (let at = first; !buffer.scopes.firstAction && at < first + count; at += Hold.words) {
    if (record.u32(at + Hold.role) === Role.FirstAction)
      noteFirstAction(buffer, siteAt(record, at, circumstances, circumstances.stackOf(record)));
  }
  let copied = holdings.unread instanceof CopiedHolds ? holdings.unread : undefined;
  if (!copied) holdings.defer((copied = new CopiedHolds(buffer, device, circumstances)));
  copied.append(record, first, count);
}
