// How any part of the checker says that it has reached a limit, and so may miss a mistake.

/** How every such problem begins, in every format. Saved reports are recognised by it. */
export const LIMIT_REACHED = "a limit was reached and a mistake may have been missed: ";

let listener: ((problem: string) => void) | undefined;

/** Takes the place of the last listener, whose program has ended. */
export function listenForLimits(next: (problem: string) => void): void {
  listener = next;
}

/**
 * Makes validation incomplete, so it is for a limit that hides mistakes, not one that costs detail.
 * Each text is said once for a program: name the limit, and nothing that varies.
 */
export function noteLimitReached(limit: string): void {
  listener?.(LIMIT_REACHED + limit);
}
