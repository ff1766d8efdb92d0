// All that a precondition can know of an object. Its state id is made from these same values, so a
// fact cannot be read and yet be missing from the id.
//
// No fact may change when work finishes, because the shim is not told of that. Whether something is
// pending is a flag of the key instead.
import type { Settings } from "../settings/defaults";
import type { BufferState, Pool, Queue, QueueFamily } from "../model/api/views";
import type { TrackedBuffer, TrackedPool } from "../model/commands/objects";
import type { FixedDeviceFacts } from "../model/device/device";
import type { TrackedFence } from "../model/sync/fence";
import type { TrackedQueue } from "../model/sync/queue";
import { QueueFlag } from "../vulkan/constants";
import { scopeFacts, type ScopeFacts } from "./scope-facts";

/** These never change, and every key is for one device. */
export type DeviceFacts = FixedDeviceFacts & { readonly settings: Readonly<Settings> };

/** No command needs these, and without them the first families of most GPUs are alike. */
export const IGNORED_QUEUE_FLAGS = QueueFlag.SparseBinding | QueueFlag.Protected;

export interface PoolFacts extends Pick<Pool, "flags" | "hasAllocator"> {
  /** Its `flags` lack the sparse and protected bits. */
  readonly family: Pick<QueueFamily, "index" | "flags"> | undefined;
  readonly hasForeignEngine: boolean;
}

export interface BufferFacts {
  readonly pool: PoolFacts;
  readonly level: "primary" | "secondary";
  /** The state that it is in once all pending work has finished. */
  readonly state: Exclude<BufferState, "pending">;
  /** These three are undefined if it is invalid, which the shim can make it without knowing them. */
  readonly usage: number | undefined;
  readonly executesOthers: boolean | undefined;
  /** An inline pass without flags, a view mask or a second subpass does not show its attachments. */
  readonly scopes: ScopeFacts | undefined;
  readonly excused: boolean;
}

export interface FenceFacts {
  /** Signalled, or going to be. */
  readonly isUsed: boolean;
  /** Its payload is exported or imported, so its status is unknown. */
  readonly isShared: boolean;
  /** A reset does not end that. */
  readonly isSharedForGood: boolean;
}

export type QueueFacts = Pick<Queue, "familyIndex" | "flags">;

export type Facts = PoolFacts | BufferFacts | FenceFacts | QueueFacts;

/** The objects that the shim keeps a state for. */
export type Shadowed = TrackedPool | TrackedBuffer | TrackedFence | TrackedQueue;

function poolFacts({ flags, family, hasAllocator, engines }: TrackedPool): PoolFacts {
  return {
    flags,
    family: family && { index: family.index, flags: family.flags & ~IGNORED_QUEUE_FLAGS },
    hasAllocator,
    hasForeignEngine: engines.some(({ isForeign }) => isForeign),
  };
}

/** As it would be if it became invalid. */
export function invalidFacts({ pool, level, excused }: TrackedBuffer): BufferFacts {
  return {
    pool: poolFacts(pool),
    level,
    state: "invalid",
    usage: undefined,
    executesOthers: undefined,
    scopes: undefined,
    excused,
  };
}

/** A one-time secondary may be about to make it invalid, which the shim works out itself. */
export function factsIgnoringSecondaries(buffer: TrackedBuffer): BufferFacts {
  const invalid = invalidFacts(buffer);
  if (buffer.invalidatedBy) return invalid;
  const state = buffer.state === "pending" ? "executable" : buffer.state;
  return {
    ...invalid,
    state,
    usage: buffer.usage,
    executesOthers: buffer.nestingLevel > 0,
    scopes: scopeFacts(buffer.scopes),
  };
}

/** Then it becomes invalid when pending work finishes. */
export function executesSpentSecondary({ linkedSecondaries }: TrackedBuffer): boolean {
  return [...linkedSecondaries].some(
    ({ state, invalidatedBy }) => state === "pending" && invalidatedBy,
  );
}

export function factsOf(object: Shadowed): Facts {
  switch (object.kind) {
    case "command pool":
      return poolFacts(object);
    case "command buffer":
      return object.state !== "recording" && executesSpentSecondary(object)
        ? invalidFacts(object)
        : factsIgnoringSecondaries(object);
    case "fence":
      return {
        isUsed: object.isUsed,
        isShared: object.isShared,
        isSharedForGood: object.isSharedForGood,
      };
    case "queue":
      return { familyIndex: object.familyIndex, flags: object.flags };
  }
}

export function isPending(object: Shadowed): boolean {
  if (object.kind === "command pool") return object.pendingCount > 0;
  return object.kind === "fence"
    ? object.status === "pending"
    : object.kind === "command buffer" && object.state === "pending";
}

/** Whether the shim may drop its last use. A fence that was reset too early has some, yet is not pending. */
export const isIdle = (object: Shadowed): boolean =>
  object.kind === "fence" ? object.isIdle : !isPending(object);
