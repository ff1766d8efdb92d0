// The commands in a buffer that set or reset events.
import type { Attempt } from "../progress/attempt";
import type { Dependency, Point } from "../progress/sequence";
import type { EventState, TrackedEvent } from "../sync/event";

const FEWEST_BEFORE_TIDYING = 16;
const TIDY_AT = new WeakMap<readonly RecordedEvent[], number>();

export interface RecordedEvent {
  readonly event: TrackedEvent;
  readonly to: EventState;
  /** It waits for every stage of the commands before it. */
  readonly isAfterEverything: boolean;
  /** Its place in the buffer, from 1; 0 if it cannot be the last command. */
  readonly place: number;
}

interface Recording {
  events: RecordedEvent[] | undefined;
  readonly commandCount: number;
}

/** Of the commands that do the same to one event, a poll can tell apart only the first and the last two. */
function withoutRepeats(events: readonly RecordedEvent[]): RecordedEvent[] {
  const alike = new Map<TrackedEvent, Record<string, RecordedEvent[] | undefined>>();
  const repeats = new Set<RecordedEvent>();
  for (const recorded of events) {
    const kinds = alike.get(recorded.event) ?? {};
    alike.set(recorded.event, kinds);
    const kept = (kinds[`${recorded.to} ${recorded.isAfterEverything}`] ??= []);
    if (kept.push(recorded) > 3) for (const repeat of kept.splice(1, 1)) repeats.add(repeat);
  }
  return events.filter((recorded) => !repeats.has(recorded));
}

export function recordEvent(buffer: Recording, recorded: RecordedEvent): void {
  const events = (buffer.events ??= []);
  if (events.push(recorded) < (TIDY_AT.get(events) ?? FEWEST_BEFORE_TIDYING)) return;
  buffer.events = withoutRepeats(events);
  TIDY_AT.set(buffer.events, Math.max(FEWEST_BEFORE_TIDYING, 2 * buffer.events.length));
}

/** `place` is that of the executing command, or 0 unless the secondary is the last that it lists. */
export function inheritEvents(parent: Recording, secondary: Recording, place: number): void {
  if (parent === secondary || !secondary.events) return;
  for (const recorded of secondary.events)
    recordEvent(parent, {
      ...recorded,
      place: recorded.place === secondary.commandCount ? place : 0,
    });
}

/** `awaited` is what the buffer's batch waits on, and so comes before even an early stage. */
export function submitEvents(
  buffer: Recording,
  end: Point,
  awaited: readonly Dependency[],
  attempt: Attempt,
): void {
  const start = { sequence: end.sequence, position: end.position - 1 };
  for (const { event, to, isAfterEverything, place } of buffer.events ?? []) {
    const proves = isAfterEverything ? [place === buffer.commandCount ? end : start] : awaited;
    event.change(to, end, proves, attempt);
  }
}
