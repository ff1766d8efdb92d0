// Writing the checker's answer to the record that the shim is waiting on.
import type { CacheEntry, ShimState } from "../cache/verdict-cache";
import type { Label } from "../model/basics/labels";
import type { Key } from "../model/basics/tracked";
import type { SetBinding } from "../spirv/static-use";
import { LAYOUT } from "./layout";
import { ReplyFlag } from "./wire";
import { MessageAction } from "./wire-messages";

const {
  CacheEntry: EntryLayout,
  Correction: CorrectionLayout,
  Message: MessageLayout,
  MessageLabel,
  MessageObject,
  ObjectFacts: FactsLayout,
  Reply: ReplyLayout,
  State,
  Use,
} = LAYOUT;

export interface Correction {
  /** A `VkObjectType`. */
  readonly type: number;
  readonly key: Key;
  readonly state: ShimState;
  /** Nothing is pending on it. */
  readonly idle: boolean;
  /** For a queue: the position up to which its work has finished. For a timeline: its least value. */
  readonly proven: number | bigint;
}

/** What lets the shim pass later commands that name the object. */
export interface ObjectFacts {
  /** An index into OBJECT_TYPES. */
  readonly type: number;
  readonly key: Key;
  readonly isAmbiguous: boolean;
  readonly uses: readonly SetBinding[];
}

export interface Message {
  readonly severity: number;
  readonly type: number;
  readonly idNumber: number;
  /** `MessageAction` bits. */
  readonly actions: number;
  /** What the process is to exit with. */
  readonly exitCode?: number;
  readonly id: string;
  /** For callbacks. */
  readonly text: string;
  /** For stderr, stdout or `file`. */
  readonly printed: string;
  /** `descriptor` is the one of the program's that leads to the same file, if any. */
  readonly file?: { readonly path: string; readonly descriptor?: number | undefined } | undefined;
  readonly objects: readonly {
    readonly type: number;
    readonly handle: bigint;
    readonly name: string;
  }[];
  readonly queueLabels: readonly Label[];
  readonly bufferLabels: readonly Label[];
}

export interface Reply {
  readonly flags?: number;
  readonly created?: ShimState | undefined;
  readonly corrections?: readonly Correction[];
  readonly cacheEntries?: readonly CacheEntry[];
  readonly objects?: readonly ObjectFacts[];
  readonly optIns?: readonly number[];
  readonly messages?: readonly Message[] | undefined;
}

export const BLANK_MESSAGE: Message = {
  severity: 0,
  type: 0,
  idNumber: 0,
  actions: 0,
  id: "",
  text: "",
  printed: "",
  objects: [],
  queueLabels: [],
  bufferLabels: [],
};

/** Well within the reply area. */
const MOST_CORRECTIONS = 100_000;
/** More than any struct of a message takes, with the padding of its texts. */
const STRUCT_BYTES = 256;

/** No less than it takes in a reply. */
function sizeOf(message: Message): number {
  const { id, text, printed, file, objects, queueLabels, bufferLabels } = message;
  const names = [...objects, ...queueLabels, ...bufferLabels].map(({ name }) => name);
  return [id, text, printed, file?.path ?? ""].reduce(
    (sum, each) => sum + Buffer.byteLength(each),
    names.reduce((sum, name) => sum + Buffer.byteLength(name) + STRUCT_BYTES, STRUCT_BYTES),
  );
}

/** Says that they are missing, and has the call fare as it would have. */
function standInFor(dropped: readonly Message[]): Message {
  const wanted = dropped.reduce((all, { actions }) => all | actions, 0);
  return {
    ...BLANK_MESSAGE,
    actions: MessageAction.Stderr | (wanted & (MessageAction.Break | MessageAction.Refuse)),
    exitCode: dropped.find(({ exitCode }) => exitCode)?.exitCode,
    printed: `vkpool: the messages of one call are too long together, so its last ${dropped.length} are not delivered\n`,
  };
}

function fitting(messages: readonly Message[], bytes: number): readonly Message[] {
  let left = bytes - 2 * STRUCT_BYTES;
  const count = messages.findIndex((message) => (left -= sizeOf(message)) < 0);
  return count < 0 ? messages : [...messages.slice(0, count), standInFor(messages.slice(count))];
}

export class ReplyWriter {
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private end = 0;

  constructor(memory: ArrayBuffer) {
    this.bytes = Buffer.from(memory);
    this.view = new DataView(memory);
  }

  write({
    flags = 0,
    created,
    corrections = [],
    cacheEntries = [],
    objects = [],
    optIns = [],
    messages = [],
  }: Reply): void {
    const tooMany = corrections.length > MOST_CORRECTIONS;
    this.end = ReplyLayout.words;
    this.u32(ReplyLayout.flags, tooMany ? flags | ReplyFlag.NewEpoch : flags);
    this.state(ReplyLayout.created, created);
    this.array(
      ReplyLayout.corrections,
      tooMany ? [] : corrections,
      CorrectionLayout.words,
      (at, correction) => this.correction(at, correction),
    );
    this.array(ReplyLayout.cacheEntries, cacheEntries, EntryLayout.words, (at, entry) => {
      for (const field of ["subject", "context", "flags"] as const)
        this.u32(at + EntryLayout[field], entry[field]);
      this.state(at + EntryLayout.next, entry.next);
    });
    this.array(ReplyLayout.objects, objects, FactsLayout.words, (at, facts) =>
      this.facts(at, facts),
    );
    this.array(ReplyLayout.optIns, optIns, 1, (at, bits) => this.u32(at, bits));
    this.array(
      ReplyLayout.messages,
      fitting(messages, this.bytes.length - 4 * this.end),
      MessageLayout.words,
      (at, message) => this.message(at, message),
    );
    this.u32(ReplyLayout.size, 4 * this.end);
  }

  private correction(at: number, { type, key, state, idle, proven }: Correction): void {
    this.u32(at + CorrectionLayout.type, type);
    this.view.setBigUint64(4 * (at + CorrectionLayout.handle), BigInt(key), true);
    this.state(at + CorrectionLayout.state, state);
    this.u32(at + CorrectionLayout.idle, Number(idle));
    this.view.setBigUint64(4 * (at + CorrectionLayout.proven), BigInt(proven), true);
  }

  private facts(at: number, { type, key, isAmbiguous, uses }: ObjectFacts): void {
    this.view.setBigUint64(4 * (at + FactsLayout.handle), BigInt(key), true);
    this.u32(at + FactsLayout.type, type);
    this.u32(at + FactsLayout.isAmbiguous, Number(isAmbiguous));
    this.array(at + FactsLayout.uses, uses, Use.words, (use, { set, binding }) => {
      this.u32(use + Use.set, set);
      this.u32(use + Use.binding, binding);
    });
  }

  private message(at: number, message: Message): void {
    for (const field of ["severity", "type", "idNumber", "actions"] as const)
      this.u32(at + MessageLayout[field], message[field]);
    for (const field of ["id", "text", "printed"] as const)
      this.text(at + MessageLayout[field], message[field]);
    this.u32(at + MessageLayout.exitCode, message.exitCode ?? 0);
    this.text(at + MessageLayout.filePath, message.file?.path ?? "");
    this.u32(at + MessageLayout.fileDescriptor, message.file?.descriptor ?? -1);
    this.array(
      at + MessageLayout.objects,
      message.objects,
      MessageObject.words,
      (object, { type, handle, name }) => {
        this.view.setBigUint64(4 * (object + MessageObject.handle), handle, true);
        this.u32(object + MessageObject.type, type);
        this.text(object + MessageObject.name, name);
      },
    );
    for (const field of ["queueLabels", "bufferLabels"] as const) {
      this.array(
        at + MessageLayout[field],
        message[field],
        MessageLabel.words,
        (label, { name, color }) => {
          this.text(label + MessageLabel.name, name);
          this.array(label + MessageLabel.color, color, 1, (part, bits) => this.u32(part, bits));
        },
      );
    }
  }

  private state(at: number, state: ShimState | undefined): void {
    this.u32(at + State.id, state?.id ?? 0);
    this.view.setBigUint64(4 * (at + State.allowance), state?.allowance ?? 0n, true);
    this.u32(at + State.invalidId, state?.invalidId ?? 0);
    this.u32(at + State.traits, state?.traits ?? 0);
  }

  private u32(at: number, value: number): void {
    this.view.setUint32(4 * at, value, true);
  }

  /** Fills in the span, and returns where its `words` begin. */
  private reserve(span: number, count: number, words: number): number {
    const start = this.end;
    this.u32(span, 4 * (start - ReplyLayout.words));
    this.u32(span + 1, count);
    this.end += words + (words % 2);
    return start;
  }

  private array<T>(
    span: number,
    items: readonly T[],
    stride: number,
    write: (at: number, item: T) => void,
  ): void {
    const start = this.reserve(span, items.length, items.length * stride);
    items.forEach((item, index) => write(start + index * stride, item));
  }

  private text(span: number, text: string): void {
    const length = this.bytes.write(text, 4 * this.end);
    this.bytes[4 * this.end + length] = 0;
    this.reserve(span, length, Math.ceil((length + 1) / 4));
  }
}
