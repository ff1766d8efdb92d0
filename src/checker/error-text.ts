import { dirname } from "node:path";
import { inspect } from "node:util";

/** A user's rule can throw anything. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : inspect(error);

const STACK_FRAME =
  /^ +at (?:async )?(?:.*? \()?(?:file:\/\/)?((?:\/|[A-Za-z]:[\\/]).*?:\d+):\d+\)?$/gm;

/** The innermost `file:line` of the user's own code in an error's stack. */
export function placeOfThrow(error: unknown, packageEntry: string): string | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  return Array.from(stack.matchAll(STACK_FRAME), ([, place = ""]) => place).find(
    (place) => dirname(place) !== dirname(packageEntry) && !/[\\/]node_modules[\\/]/.test(place),
  );
}
