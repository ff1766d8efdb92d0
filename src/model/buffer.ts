import type { Seat } from "./collections";
import { History } from "./history";
import type { Labels } from "./labels";
import type { Use } from "./lane";
import type { TrackedPool } from "./pool";
import type { RecordedEvent } from "./recorded-events";
import { Tracked, type Key } from "./tracked";
import type { BufferState, CallSite, CommandBuffer, Invalidation, Transition } from "./views";

const NO_SECONDARIES: ReadonlyMap<TrackedBuffer, CallSite> = new Map();

/** Only lifecycle.ts changes a buffer's state and links. */
export class TrackedBuffer extends Tracked implements CommandBuffer {
  readonly kind = "command buffer";
  readonly ordinal: number;
  freedBy: CallSite | undefined = undefined;
  state: BufferState = "initial";
  usage = 0;
  begunBy: CallSite | undefined = undefined;
  begunAtSubmit = 0;
  /** Why it is invalid, or while it is pending, why it will be. */
  doom: Invalidation | undefined = undefined;
  pendingUses: Use[] = [];
  executes: Map<TrackedBuffer, CallSite> | undefined = undefined;
  executedBy: Set<TrackedBuffer> | undefined = undefined;
  nestingLevel = 0;
  /** It executes a one-time secondary that another submission can use up, so a wait may invalidate it. */
  fragile = false;
  excused = false;
  commandCount = 0;
  events: RecordedEvent[] | undefined = undefined;
  labels: Labels | undefined = undefined;
  readonly transitions = new History();
  readonly seatInPool: Seat = { index: -1 };
  readonly seatAmongUsed: Seat = { index: -1 };

  constructor(
    readonly pool: TrackedPool,
    readonly key: Key,
    readonly level: "primary" | "secondary",
    readonly allocatedBy: CallSite,
  ) {
    super();
    this.ordinal = ++pool.device.model.created.buffers;
    this.transitions.add("allocated", "initial", allocatedBy);
  }

  get history(): Transition[] {
    return this.transitions.list();
  }

  get invalidation(): Invalidation | undefined {
    return this.state === "invalid" ? this.doom : undefined;
  }

  get secondaries(): ReadonlyMap<TrackedBuffer, CallSite> {
    return this.executes ?? NO_SECONDARIES;
  }

  get isLinked(): boolean {
    return this.secondaries.size > 0 || (this.executedBy?.size ?? 0) > 0;
  }
}

/** Every secondary that `buffer` executes, however deeply nested, once each. */
export function allSecondaries<B extends { readonly secondaries: ReadonlyMap<B, unknown> }>(
  buffer: B,
): Set<B> {
  const found = new Set(buffer.secondaries.keys());
  for (const secondary of found) {
    for (const nested of secondary.secondaries.keys()) found.add(nested);
  }
  return found;
}
