// The commands in a buffer that set or reset events.
import { PipelineStage } from "../vulkan/constants";
import type { TrackedBuffer } from "./buffer";
import type { TrackedEvent } from "./event";
import type { Point } from "./lane";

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
