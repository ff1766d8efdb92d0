// Which of the violations that one rule finds in one call are kept.
import type { CallSite } from "../model/api/views";
import { noteLimitReached } from "../model/basics/limits";
import type { Problem } from "./rule";

/** A call with 100,000 bad elements has one cause, and the first ones show it. */
const KEPT_ALIKE = 100;
const MOST_KINDS = 10_000;

/** The call's return addresses, each once, so that the depth of a recursion does not matter. */
export const addressesOf = ({ stack, address }: Pick<CallSite, "stack" | "address">): number[] =>
  stack ? [...new Set(stack)] : [address];

/** The earlier call tells apart mistakes that surface together, as leaks do. */
function kindOf({ id, severity, repeats, related }: Problem): string {
  const cause = related?.[0]?.call;
  const place = cause ? `${cause.command} ${addressesOf(cause).join()}` : "";
  return `${id} ${severity} ${repeats !== undefined} ${place}`;
}

/** Keeps the first few, and after those the first of each kind. */
export class Sample {
  private readonly kinds = new Set<string>();
  private seen = 0;

  keeps(problem: Problem): boolean {
    const kind = kindOf(problem);
    const isEarly = this.seen++ < KEPT_ALIKE;
    if (this.kinds.has(kind)) return isEarly;
    if (this.kinds.size >= MOST_KINDS) {
      noteLimitReached(`one rule finds more than ${MOST_KINDS} distinct mistakes in one call`);
      return false;
    }
    this.kinds.add(kind);
    return true;
  }
}
