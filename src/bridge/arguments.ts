// Decoding the parts that calls share, and noting which pointers and handles are unusable.
import type { TrackedBuffer } from "../model/buffer";
import type {
  Allocator,
  BadHandle,
  BadPointer,
  ChainLink,
  SemaphoreOperation,
  Structure,
} from "../model/calls";
import type { Own, TrackedDevice } from "../model/device";
import type { TrackedPool } from "../model/pool";
import type { Key } from "../model/tracked";
import type { CallSite, Engine } from "../model/views";
import { LAYOUT } from "./layout";
import type { RecordReader } from "./record";
import { AllocatorFunction, ChainEnd, PointerStatus } from "./wire";

const {
  Allocator: AllocatorLayout,
  Engine: EngineLayout,
  Handles,
  Info,
  Link,
  Pointer,
  Target,
} = LAYOUT;
export const NONE: never[] = [];
/** More would say nothing new, and each costs a search among the dead. */
const MOST_FAULTS = 100;
const CHAIN_BREAKS = {
  [ChainEnd.Unreadable]: "unreadable",
  [ChainEnd.Cycle]: "cycle",
  [ChainEnd.TooLong]: "too long",
} as const;

export function readEngine(record: RecordReader, at: number): Engine {
  return {
    type: record.u32(at + EngineLayout.type),
    isForeign: record.flag(at + EngineLayout.foreign),
  };
}

/** The arguments of one call. */
export class Arguments {
  badPointers: BadPointer[] = NONE;
  badHandles: BadHandle<Own>[] = NONE;

  constructor(
    readonly record: RecordReader,
    readonly device: TrackedDevice,
    readonly site: CallSite,
  ) {}

  /** Whether the pointer can be followed. */
  pointer(at: number, path: string, count?: number): boolean {
    if (this.record.u32(at + Pointer.status) === PointerStatus.Valid) return true;
    if (this.badPointers.length < MOST_FAULTS) {
      this.badPointers = [
        ...this.badPointers,
        { at: path, address: this.record.u64(at + Pointer.address), count },
      ];
    }
    return false;
  }

  structure(at: number, path: string): Structure | undefined {
    const { record } = this;
    if (!this.pointer(at + Info.pointer, path)) return undefined;
    const end = record.u32(at + Info.chainEnd) as keyof typeof CHAIN_BREAKS | 0;
    return {
      sType: record.u32(at + Info.type),
      chain:
        record.count(at + Info.chain) === 0
          ? NONE
          : record.array(at + Info.chain, Link.words, (link) => this.link(link)),
      chainBreak:
        end === ChainEnd.Null
          ? undefined
          : { reason: CHAIN_BREAKS[end], address: record.u64(at + Info.brokenAt) },
    };
  }

  allocator(at: number): Allocator | undefined {
    const pointer = at + AllocatorLayout.pointer;
    if (
      this.record.u32(pointer + Pointer.status) === PointerStatus.Null ||
      !this.pointer(pointer, "pAllocator")
    )
      return undefined;
    const functions = this.record.u32(at + AllocatorLayout.functions);
    return {
      pfnAllocation: (functions & AllocatorFunction.Allocation) !== 0,
      pfnReallocation: (functions & AllocatorFunction.Reallocation) !== 0,
      pfnFree: (functions & AllocatorFunction.Free) !== 0,
      pfnInternalAllocation: (functions & AllocatorFunction.InternalAllocation) !== 0,
      pfnInternalFree: (functions & AllocatorFunction.InternalFree) !== 0,
    };
  }

  pool(at: number, path: string, optional = false): TrackedPool | undefined {
    const key = this.record.key(at);
    const pool = this.device.pools.get(key);
    if (!pool && !(optional && key === 0)) this.badHandle(path, "command pool", key);
    return pool;
  }

  /** `path` is a function because it is rarely needed. */
  buffer(at: number, path: () => string, optional = false): TrackedBuffer | undefined {
    const key = this.record.key(at);
    const buffer = this.device.model.buffers.get(key);
    if (buffer?.pool.device === this.device) return buffer;
    if (!(optional && key === 0)) this.badHandle(path(), "command buffer", key);
    return undefined;
  }

  /** For a Handles struct. `member` leads from an array element to its handle. */
  buffers(
    at: number,
    path: () => string,
    member = "",
    optional = false,
  ): readonly (TrackedBuffer | undefined)[] {
    if (this.record.u32(at + Handles.pointer + Pointer.status) !== PointerStatus.Valid) {
      this.pointer(at + Handles.pointer, path(), this.record.u32(at + Handles.count));
    }
    return this.record.array(at + Handles.items, 2, (item, index) =>
      this.buffer(item, () => `${path()}[${index}]${member}`, optional),
    );
  }

  /** For a span of Targets. Handles that are no semaphores of the device are left out. */
  semaphores(span: number): readonly SemaphoreOperation<Own>[] {
    const { record } = this;
    if (record.count(span) === 0) return NONE;
    return record
      .array(span, Target.words, (at) => {
        const semaphore = this.device.semaphores.get(record.key(at + Target.handle));
        const hasValue = semaphore?.isTimeline === true && record.flag(at + Target.hasValue);
        return (
          semaphore && { semaphore, value: hasValue ? record.u64(at + Target.value) : undefined }
        );
      })
      .filter((operation) => operation !== undefined);
  }

  private link(at: number): ChainLink {
    const { record } = this;
    const readable = record.u32(at + Link.enginesPointer + Pointer.status) === PointerStatus.Valid;
    return {
      sType: record.u32(at + Link.type),
      engineList: {
        count: record.u32(at + Link.engineCount),
        badAddress: readable ? undefined : record.u64(at + Link.enginesPointer + Pointer.address),
        engines: record.array(at + Link.engines, EngineLayout.words, (engine) =>
          readEngine(record, engine),
        ),
      },
    };
  }

  private badHandle(at: string, kind: BadHandle["kind"], key: Key): void {
    if (this.badHandles.length >= MOST_FAULTS) return;
    const { model } = this.device;
    const object =
      kind === "command pool" ? model.tracePool(this.device, key) : model.traceBuffer(key);
    this.badHandles = [
      ...this.badHandles,
      { at, kind, handle: BigInt(key), object: key === 0 ? undefined : object },
    ];
  }
}
