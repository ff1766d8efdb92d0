// Events, as far as polling one proves that work has finished.
import type { TrackedDevice } from "./device";
import { isProven, type Point } from "./lane";
import { proveAny } from "./proof";
import type { Key } from "./tracked";
import type { CallSite } from "./views";

/** Past this many the oldest go, so a poll proves more than it should. */
const SETTERS_PER_EVENT = 64;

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
