// The commands in a buffer that set or reset events.
import type { Attempt } from "../progress/attempt";
import type { Dependency, Point } from "../progress/sequence";
import type { EventState, TrackedEvent } from "../sync/event";

const EVENTS_PER_BUFFER = 4096;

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

export function recordEvent(buffer: Recording, recorded: RecordedEvent): void {
  const events = (buffer.events ??= []);
  if (events.length === EVENTS_PER_BUFFER) events.splice(0, EVENTS_PER_BUFFER / 2);
  events.push(recorded);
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
