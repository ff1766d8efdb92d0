import { inspect } from "node:util";

/** A user's rule can throw anything. */
export const messageOf = (error: unknown): string =>
  error instanceof Error ? error.message : inspect(error);
