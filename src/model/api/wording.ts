// How the model's things are named, alike in rules and in reports.
import type { Thread, WaitTarget } from "./views";

export const threadLabel = ({ ordinal, name }: Thread): string =>
  name === "" ? `${ordinal}` : `${ordinal} "${name}"`;

export function describeTarget({ object, value }: Pick<WaitTarget, "object" | "value">): string {
  return value === undefined ? object.label : `${object.label} at value ${value.toString()}`;
}
