// Typed access to what the build works out from wire.ts and intercepted.ts.
import generated from "./generated/layout.json";

/** Each field's offset, and as `words` the whole struct's size, in 32-bit words. */
export const LAYOUT = generated.structs;

/** What `Header.command` indexes. It starts with RECORDED_COMMANDS, in their order. */
export const COMMANDS: readonly string[] = generated.commands;

/** The body of each call that the registry gives, which is a key of OBJECT_CALLS. */
export const OBJECT_CALL_BODIES: Readonly<Record<string, string | undefined>> =
  generated.objectCalls;

/** The calls whose timing is `Watched`. */
export const WATCHED_CALLS: readonly string[] = generated.watchedCalls;

/** For each alias among them, the command that it stands for. */
export const PROMOTED: Readonly<Record<string, string | undefined>> = generated.promoted;
