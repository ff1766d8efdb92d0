import type { STRUCTS } from "../wire";

/**
 * When a call is logged. Drivers reuse handles at once, and other threads see results before a call
 * returns: so what ends or starts something is logged before it goes down, and a creation after.
 */
export const Timing = {
  /** Rules judge it, and then it is logged, before it goes down. */
  Judged: 0,
  /** Rules judge it before it goes down. It is logged after, with the handles that it made. */
  Creating: 1,
  /** Logged before it goes down. */
  Before: 2,
  /** Logged after it has succeeded. */
  After: 3,
  /** A wait or poll: logged after, whatever its result, and with the moment at which it began. */
  Observing: 4,
  /** A `vkCmd*` command, judged like any other, whose arguments are logged too. If it has keys, it is then judged again. */
  Recorded: 5,
  /** A `vkCmd*` command that is only counted. */
  Counted: 6,
  /** Logged after, whatever its result, since a call that fails may yet have made something. */
  Making: 7,
  /** Logged only if it finds the device lost, as a call of any timing then is. */
  Watched: 8,
} as const;

/** Names of functions in layer/hooks, by their role. `Hooks` in layer/intercept/call.h explains each. */
export type Hooks = Readonly<
  Partial<
    Record<"guard" | "precheck" | "precede" | "filter" | "describe" | "apply" | "finish", string>
  >
>;

export interface Interception {
  readonly timing: keyof typeof Timing;
  /** Parameters, by their names in the specification. An array brings its count along. */
  readonly copies?: string;
  /** A struct of wire.ts in place of `copies`, or fields beside them. scripts/wire/captures.ts fills them in. */
  readonly body?: keyof typeof STRUCTS;
  readonly adds?: Readonly<Record<string, string>>;
  /** If it changes or needs the shadow state. */
  readonly hooks?: Hooks;
  /** No finding points at it. Finding a call's line can take an unwind of the stack. */
  readonly withoutLine?: true;
  /** It is frequent, and the loader has a stack frame between it and the program. */
  readonly behindLoader?: true;
  /** It goes down even if a callback refuses it. */
  readonly unstoppable?: true;
}

/**
 * What is copied of each structure that a call's parameters lead to. `pNext` lists the chain's links,
 * and the name of a structure copies the first link of that type.
 */
export type CopiedMembers = Readonly<Record<string, string | undefined>>;
