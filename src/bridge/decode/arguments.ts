// Decoding the parts that calls share, and noting which pointers and handles are unusable.
import type { BadHandle, BadPointer } from "../../model/api/calls";
import type { Key, Site } from "../../model/basics/tracked";
import type { TrackedBuffer, TrackedPool } from "../../model/commands/objects";
import type { TrackedDevice } from "../../model/device/device";
import type {
  Outcome,
  TrackedViews,
  ModelCall,
  ModelEvent,
  ModelParameters,
} from "../../model/effects/calls";
import type { TrackedObject } from "../../model/objects/object";
import { Result } from "../../vulkan/constants";
import { OBJECT_TYPES, type ObjectType } from "../../vulkan/objects";
import type { InterceptedName } from "../intercepted";
import { LAYOUT } from "../layout";
import { CorruptRecord, type RecordReader } from "../record";

const { Header } = LAYOUT;
export const NONE: readonly never[] = [];
/** More of one kind would say nothing new, and each costs a search among the dead. */
const MOST_FAULTS = 100;
const DONE: readonly number[] = [
  Result.Success,
  Result.EventSet,
  Result.Suboptimal,
  Result.DeviceLost,
];

/** Where a parameter is, for findings. It is a function if it takes work to say, and is rarely needed. */
type Path = string | (() => string);
const textOf = (path: Path): string => (typeof path === "string" ? path : path());

/** `at` is the record's body. */
export type Decoder = (args: Arguments, at: number) => ModelCall;
export type Decoders = Partial<Record<InterceptedName, Decoder>>;

/** The arguments of one call. A `span` is where a pointer's copy is described. */
export class Arguments {
  private badPointers: readonly BadPointer[] = NONE;
  private badHandles: readonly BadHandle<TrackedViews>[] = NONE;
  private lateFaults: Set<string> | undefined;

  constructor(
    readonly record: RecordReader,
    readonly device: TrackedDevice,
    readonly site: Site,
  ) {}

  /** Completes `parameters`, which must be a new object. */
  call<Event extends ModelEvent>(event: Event, parameters: ModelParameters[Event]): ModelCall {
    const call = parameters as Record<string, unknown>;
    call.event = event;
    call.site = this.site;
    call.device = this.device;
    call.badPointers = this.badPointers;
    call.badHandles = this.badHandles;
    return call as unknown as ModelCall;
  }

  /** For a pointer that must be valid. `count` is for an array. */
  check(span: number, path: Path, count?: number): void {
    if (!this.record.isBad(span)) return;
    const address = this.record.badAddress(span);
    if (address !== undefined) this.noteBadPointer({ at: textOf(path), address, count });
  }

  noteBadPointer(pointer: BadPointer): void {
    if (this.hasRoom(this.badPointers, () => pointer.at.replace(/\[\d+\]/g, "")))
      this.badPointers = [...this.badPointers, pointer];
  }

  /** A full list of faults still takes the first of each kind, which may have a VUID of its own. */
  hasRoom(faults: readonly unknown[], kindOf: () => string): boolean {
    if (faults.length < MOST_FAULTS) return true;
    const kinds = (this.lateFaults ??= new Set());
    return kinds.size < kinds.add(kindOf()).size;
  }

  /** The handles that the driver wrote there. */
  made(span: number): readonly Key[] {
    const { record } = this;
    if (record.count(span) === 1) {
      const key = record.key(record.first(span, 2));
      return key === 0 ? NONE : [key];
    }
    const keys = record.keys(span);
    return keys.includes(0) ? keys.filter((key) => key !== 0) : keys;
  }

  outcome(): Outcome {
    const { record } = this;
    const code = record.header(Header.result) | 0;
    return {
      began: record.number(record.start + Header.began),
      result: DONE.includes(code) ? "done" : code < 0 ? "failed" : "not ready",
      isDeviceLost: code === Result.DeviceLost,
    };
  }

  /** Undefined if the handle is not one of `objects`. */
  find<T>(objects: { get(key: Key): T | undefined }, at: number): T | undefined {
    return objects.get(this.record.key(at));
  }

  /** `type` is an index into OBJECT_TYPES. Undefined unless the handle is live. */
  object(type: number, at: number): TrackedObject | undefined {
    return this.device.objects.get(type, this.record.key(at));
  }

  objectType(at: number): ObjectType {
    const type = OBJECT_TYPES[this.record.u32(at)];
    if (!type) throw new CorruptRecord("an object is of no known type");
    return type;
  }

  pool(at: number, path: string, optional = false): TrackedPool | undefined {
    const key = this.record.key(at);
    const pool = this.device.pools.get(key);
    if (!pool && !(optional && key === 0)) this.badHandle(path, "command pool", key);
    return pool;
  }

  buffer(at: number, path: Path, optional = false): TrackedBuffer | undefined {
    const key = this.record.key(at);
    const buffer = this.device.model.buffers.get(key);
    if (buffer?.pool.device === this.device) return buffer;
    if (optional && key === 0) return undefined;
    if (this.hasRoom(this.badHandles, () => (buffer ? "foreign buffer" : "dead buffer")))
      this.badHandle(textOf(path), "command buffer", key);
    return undefined;
  }

  /** For an array of them. `member` leads from an element to its handle. */
  buffers(
    count: number,
    span: number,
    path: Path,
    member = "",
    optional = false,
  ): readonly (TrackedBuffer | undefined)[] {
    this.check(span, path, count);
    return this.record.array(span, 2, (item, index) =>
      this.buffer(item, () => `${textOf(path)}[${index}]${member}`, optional),
    );
  }

  private badHandle(at: string, kind: BadHandle["kind"], key: Key): void {
    const { model } = this.device;
    const object =
      kind === "command pool" ? model.tracePool(this.device, key) : model.traceBuffer(key);
    this.badHandles = [
      ...this.badHandles,
      { at, kind, handle: BigInt(key), object: key === 0 ? undefined : object },
    ];
  }
}
