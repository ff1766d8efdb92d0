// Pools and command buffers, which point at each other.
import { allSecondaries } from "../api/secondaries";
import type {
  BufferState,
  CallSite,
  CommandBuffer,
  Device,
  Engine,
  Hold,
  Invalidation,
  PendingUse,
  Pool,
  QueueFamily,
  Transition,
} from "../api/views";
import { Roster, type Seat } from "../basics/collections";
import type { Labels } from "../basics/labels";
import { Tracked, type Key } from "../basics/tracked";
import type { MayHaveTwins } from "../basics/twins";
import type { Holdings } from "../objects/holdings";
import type { Work } from "../progress/sequence";
import { History } from "./history";
import { TrackedUsage, type DeviceClock } from "./pool-usage";
import type { RecordedEvent } from "./recorded-events";
import { TrackedScopes } from "./scopes";

const seatInPool = (buffer: TrackedBuffer): Seat => buffer.seatInPool;
const seatAmongUsed = (buffer: TrackedBuffer): Seat => buffer.seatAmongUsed;

/** Shared by pools that never had a buffer, since some programs make a great many. */
const NO_BUFFERS = new Roster(seatInPool);
/** Shared likewise, by recordings that have not changed theirs. */
export const NO_SCOPES = new TrackedScopes();
const NO_SECONDARIES: ReadonlyMap<TrackedBuffer, CallSite> = new Map();
const NO_LINKS: ReadonlySet<TrackedBuffer> = new Set();

export type PoolOptions = Pick<Pool, "flags" | "family" | "hasAllocator" | "engines">;

export class TrackedPool extends Tracked implements Pool, MayHaveTwins {
  name: string | undefined = undefined;
  readonly kind = "command pool";
  twins = 0;
  isAmbiguous = false;
  readonly flags: number;
  readonly family: QueueFamily | undefined;
  readonly hasAllocator: boolean;
  readonly engines: readonly Engine[];
  readonly usage: TrackedUsage;
  destroyedBy: CallSite | undefined = undefined;
  buffers = NO_BUFFERS;
  usedBuffers = NO_BUFFERS;
  pendingCount = 0;

  constructor(
    readonly device: Device & DeviceClock,
    readonly key: Key,
    readonly ordinal: number,
    readonly createdBy: CallSite,
    options: PoolOptions,
  ) {
    super();
    this.flags = options.flags;
    this.family = options.family;
    this.hasAllocator = options.hasAllocator;
    this.engines = options.engines;
    this.usage = new TrackedUsage(device, createdBy.address);
  }

  add(buffer: TrackedBuffer): void {
    if (this.buffers === NO_BUFFERS) {
      this.buffers = new Roster(seatInPool);
      this.usedBuffers = new Roster(seatAmongUsed);
    }
    this.buffers.add(buffer);
    this.usage.noteSize(this.buffers.size);
  }
}

const isLinked = (parent: TrackedBuffer, secondary: TrackedBuffer): boolean =>
  secondary.executedBy?.has(parent) === true;

/** Only lifecycle.ts changes a buffer's state and links. */
export class TrackedBuffer extends Tracked implements CommandBuffer {
  name: string | undefined = undefined;
  readonly kind = "command buffer";
  freedBy: CallSite | undefined = undefined;
  state: BufferState = "initial";
  usage = 0;
  begunBy: CallSite | undefined = undefined;
  begunAtSubmit = 0;
  /** Why it is invalid, or while it is pending, why it will be. */
  invalidatedBy: Invalidation | undefined = undefined;
  pendingUses: (PendingUse & Work)[] = [];
  executes: Map<TrackedBuffer, CallSite> | undefined = undefined;
  executedBy: Set<TrackedBuffer> | undefined = undefined;
  /** Without SIMULTANEOUS_USE, the one primary among those. */
  soleParent: TrackedBuffer | undefined = undefined;
  /** Those that executed a recording which has been discarded. They stay only to explain findings. */
  formerParents: Set<TrackedBuffer> | undefined = undefined;
  nestingLevel = 0;
  excused = false;
  commandCount = 0;
  events: RecordedEvent[] | undefined = undefined;
  scopes = NO_SCOPES;
  /** It has a recording that has always been valid. */
  canHold = false;
  /** Most recordings are discarded before the shim has to tell of their names, and never get these. */
  holdings: Holdings | undefined = undefined;
  labels: Labels | undefined = undefined;
  readonly transitions = new History();
  readonly seatInPool: Seat = { index: -1 };
  readonly seatAmongUsed: Seat = { index: -1 };

  constructor(
    readonly pool: TrackedPool,
    readonly key: Key,
    readonly ordinal: number,
    readonly level: "primary" | "secondary",
    readonly allocatedBy: CallSite,
  ) {
    super();
    this.transitions.add("allocated", "initial", allocatedBy);
  }

  get isAmbiguous(): boolean {
    return this.pool.isAmbiguous;
  }

  /** Its scopes, in order to change them. */
  ownScopes(): TrackedScopes {
    return this.scopes === NO_SCOPES ? (this.scopes = new TrackedScopes()) : this.scopes;
  }

  get history(): Transition[] {
    return this.transitions.list();
  }

  get invalidation(): Invalidation | undefined {
    return this.state === "invalid" ? this.invalidatedBy : undefined;
  }

  get holds(): Hold[] {
    return this.holdings?.list() ?? [];
  }

  get secondaries(): ReadonlyMap<TrackedBuffer, CallSite> {
    return this.executes ?? NO_SECONDARIES;
  }

  /** The secondaries that a submit of it would run, however deeply nested. */
  get linkedSecondaries(): ReadonlySet<TrackedBuffer> {
    return this.executes ? allSecondaries<TrackedBuffer>(this, isLinked) : NO_LINKS;
  }
}
