// How the model's things are named, alike in rules and in reports.
import type { CallSite, Change, Thread, WaitTarget } from "./views";

export const threadLabel = ({ ordinal, name }: Thread): string =>
  name === "" ? `${ordinal}` : `${ordinal} "${name}"`;

export function describeTarget({ object, value }: Pick<WaitTarget, "object" | "value">): string {
  return value === undefined ? object.label : `${object.label} at value ${value.toString()}`;
}

/** What a call that ends an object does to the one that it names. */
export function endingOf({ command }: CallSite): Change {
  if (command.startsWith("vkFree")) return "freed";
  return command.startsWith("vkReset") ? "reset" : "destroyed";
}

/** What happens to a secondary that was begun with ONE_TIME_SUBMIT. */
export const USED_UP = "used up by its one submission";
