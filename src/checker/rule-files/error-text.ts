import { dirname } from "node:path";
import { inspect } from "node:util";
import { shortened } from "../../settings/shorten";

const LONGEST_MESSAGE = 1000;
const LONGEST_FRAME = 1000;
/** V8 keeps ten frames. All before them is the message, which may hold anything. */
const SEARCHED_LINES = 100;

/** A user's rule can throw anything, of any size. */
export function messageOf(error: unknown): string {
  const hasMessage = error instanceof Error && typeof error.message === "string";
  return shortened(hasMessage ? error.message : inspect(error), LONGEST_MESSAGE);
}

const STACK_FRAME =
  /^ +at (?:async )?(?:.*? \()?(?:file:\/\/)?((?:\/|[A-Za-z]:[\\/]).*?:\d+):\d+\)?$/;

/** The innermost `file:line` of the user's own code in an error's stack. */
export function placeOfThrow(error: unknown, packageEntry: string): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return stack
    .split("\n")
    .slice(-SEARCHED_LINES)
    .filter((line) => line.length <= LONGEST_FRAME)
    .flatMap((line) => STACK_FRAME.exec(line)?.[1] ?? [])
    .find(
      (place) => dirname(place) !== dirname(packageEntry) && !/[\\/]node_modules[\\/]/.test(place),
    );
}
