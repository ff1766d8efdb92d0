// Parts of preconditions. See src/engine/built-in-rule.ts.
import type { BufferFacts, PoolFacts } from "../../src/engine/facts";
import type { CacheKey } from "../../src/engine/key";
import { UsageFlag } from "../../src/vulkan/constants";
import { undefinedBits, type EnumName } from "../../src/vulkan/registry";

export const isPending = (key: CacheKey): boolean => key.isPending;
export const isDoubtful = (key: CacheKey): boolean => key.isDoubtful;
export const isEmpty = (key: { readonly isEmpty: boolean }): boolean => key.isEmpty;

export const hasFlag = (flags: number | undefined, flag: number): boolean =>
  ((flags ?? 0) & flag) !== 0;

export const hasStrayBits = (type: EnumName, flags = 0): boolean =>
  undefinedBits(type, flags) !== 0;

/** With several undefined bits a field was never initialised, and its other bits mean nothing. */
export function isGarbage(type: EnumName, flags = 0): boolean {
  const stray = undefinedBits(type, flags);
  return (stray & (stray - 1)) !== 0;
}

/** A key does not show the engines, nor whether a link has the contents of such a list. */
export const mayListEngines = ({ createInfo }: CacheKey<"vkCreateCommandPool">): boolean =>
  (createInfo?.chain.length ?? 0) > 0;

/** Whether the pool's queue family has none of those flags. */
export const familyLacks = (pool: PoolFacts | undefined, flags: number): boolean =>
  pool?.family !== undefined && !(pool.family.flags & flags);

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
