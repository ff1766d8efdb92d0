// Events, as far as polling one proves that work has finished.
import { PipelineStage } from "../vulkan/constants";
import type { TrackedBuffer } from "./buffer";
import type { TrackedDevice } from "./device";
import { isProven, type Point } from "./lane";
import { proveAny } from "./proof";
import type { Key } from "./tracked";
import type { CallSite } from "./views";

/** Past this many the oldest go, so a poll proves more than it should. */
const SETTERS_PER_EVENT = 64;
const EVENTS_PER_BUFFER = 4096;
// Bottom of pipe, as a first scope, means all commands too.
const ALL_STAGES = BigInt(PipelineStage.AllCommands | PipelineStage.BottomOfPipe);

/** A command that sets or resets an event. */
export interface RecordedEvent {
  readonly event: TrackedEvent;
  readonly effect: "reset" | "set after everything" | "set early";
  /** Its place in the buffer, from 1; 0 if it cannot be the last command. */
  readonly position: number;
}

interface Setter {
  /** Where the buffer that sets the event ends. */
  readonly end: Point;
  readonly proves: readonly Point[];
  resetSince: boolean;
  seen: boolean;
}

export class TrackedEvent {
  private setters: Setter[] = [];
  private setByHost = false;
  private resetByHostAt = 0;

  setFromHost(): void {
    this.setByHost = true;
  }

  resetFromHost(call: CallSite): void {
    this.resetByHostAt = call.number;
    this.reset();
  }

  reset(): void {
    this.setByHost = false;
    for (const setter of this.setters) setter.resetSince = true;
  }

  addSetter(end: Point, proves: readonly Point[]): void {
    this.dropSpent();
    if (this.setters.length === SETTERS_PER_EVENT) this.setters.shift();
    this.setters.push({ end, proves, resetSince: false, seen: false });
  }

  dropSettersOf(call: CallSite): void {
    this.setters = this.setters.filter(({ end }) => Math.ceil(end.serial) !== call.number);
  }

  seenSet(began: number, call: CallSite): void {
    if (this.setByHost || this.resetByHostAt > began) return;
    this.dropSpent();
    proveAny(
      this.setters.map((setter) => setter.proves),
      call,
    );
    // Of several in one buffer, any may be the one that was seen.
    const firstEnds = new Map(this.setters.toReversed().map(({ end }) => [end.lane, end.serial]));
    for (const setter of this.setters)
      setter.seen ||= firstEnds.get(setter.end.lane) === setter.end.serial;
  }

  /** A setter that has had its turn, and was reset since, cannot be why the event is set now. */
  private dropSpent(): void {
    this.setters = this.setters.filter(
      (setter) => !(setter.resetSince && (setter.seen || isProven(setter.end))),
    );
  }
}

export function eventOf(device: TrackedDevice, key: Key): TrackedEvent {
  let event = device.events.get(key);
  if (!event) device.events.set(key, (event = new TrackedEvent()));
  return event;
}

function append(buffer: TrackedBuffer, recorded: RecordedEvent): void {
  const events = (buffer.events ??= []);
  if (events.length === EVENTS_PER_BUFFER) events.splice(0, EVENTS_PER_BUFFER / 2);
  events.push(recorded);
}

/** `stages` is undefined for a reset. */
export function recordEvent(
  buffer: TrackedBuffer,
  event: TrackedEvent,
  stages: bigint | undefined,
  position: number,
): void {
  const effect =
    stages === undefined ? "reset" : stages & ALL_STAGES ? "set after everything" : "set early";
  append(buffer, { event, effect, position });
}

/** `position` is that of the executing command, or 0 unless the secondary is the last that it lists. */
export function inheritEvents(
  parent: TrackedBuffer,
  secondary: TrackedBuffer,
  position: number,
): void {
  if (parent === secondary) return;
  for (const recorded of secondary.events ?? []) {
    append(parent, {
      ...recorded,
      position: recorded.position === secondary.commandCount ? position : 0,
    });
  }
}

/** `start` is the point just before the buffer. */
export function submitEvents(buffer: TrackedBuffer, start: Point, end: Point): void {
  for (const { event, effect, position } of buffer.events ?? []) {
    if (effect === "reset") event.reset();
    else if (effect === "set early") event.addSetter(end, []);
    else event.addSetter(end, [position === buffer.commandCount ? end : start]);
  }
}
