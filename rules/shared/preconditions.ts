// Parts of preconditions, which handlers may share.
import {
  UsageFlag,
  registry,
  type BufferFacts,
  type CacheKey,
  type Call,
  type CallEvent,
  type EnumName,
  type PoolFacts,
} from "../../src";

/** For a test that serves both as a precondition and in its handler. */
export type KeyOrCall<Event extends CallEvent> = CacheKey<Event> | Call<Event>;

export const isPending = (key: CacheKey): boolean => key.isPending;
export const hasFault = (key: CacheKey): boolean => key.hasFault;
export const isEmpty = (key: { readonly isEmpty: boolean }): boolean => key.isEmpty;

export const hasFlag = (flags: number | undefined, flag: number): boolean =>
  ((flags ?? 0) & flag) !== 0;

export const hasStrayBits = (type: EnumName, flags = 0): boolean =>
  registry.undefinedBits(type, flags) !== 0;

/** With several undefined bits a field was never initialised, and its other bits mean nothing. */
export function isGarbage(type: EnumName, flags = 0): boolean {
  const stray = registry.undefinedBits(type, flags);
  return (stray & (stray - 1)) !== 0;
}

/** A key does not show the engines, nor whether a link has the contents of such a list. */
export const mayListEngines = ({ createInfo }: CacheKey<"vkCreateCommandPool">): boolean =>
  (createInfo?.chain.length ?? 0) > 0;

/** Whether the pool's queue family has none of those flags. */
export const familyLacks = (pool: Pick<PoolFacts, "family"> | undefined, flags: number): boolean =>
  pool?.family !== undefined && !(pool.family.flags & flags);

/** A key shows nothing of an invalid buffer's recording, though a handler may still see it as pending. */
export const hidesItsRecording = (buffer: BufferFacts | undefined): boolean =>
  buffer?.state === "invalid";

export const mayHaveUsage = (buffer: BufferFacts | undefined, flag: number): boolean =>
  buffer !== undefined && (buffer.usage === undefined || hasFlag(buffer.usage, flag));

/** Whether the key's buffer may be in two places at once without SIMULTANEOUS_USE. */
export const isUsedTwice = (
  buffer: BufferFacts | undefined,
  { isPending, isRepeated }: CacheKey,
): boolean =>
  buffer !== undefined &&
  (isPending || isRepeated) &&
  !hasFlag(buffer.usage, UsageFlag.SimultaneousUse);
