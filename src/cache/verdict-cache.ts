// The checker's half of the verdict cache, for one device. layer/cache is the other.
//
// Objects with the same facts get the same state id. A key for which no precondition holds is legal,
// and the shim gets an entry for it, with the state that the call led to. From then on it asks no more.
import { isUsable } from "../model/commands/lifecycle";
import type { TrackedBuffer } from "../model/commands/objects";
import type { TrackedDevice } from "../model/device/device";
import { NOTHING_NAMED, type ModelCall } from "../model/effects/calls";
import type { TrackedSemaphore } from "../model/sync/semaphore";
import { COMMAND_CLASSES } from "../vulkan/command-classes";
import { UsageFlag } from "../vulkan/constants";
import type { Engine } from "../engine/engine";
import {
  invalidFacts,
  executesSpentSecondary,
  factsOf,
  factsIgnoringSecondaries,
  type BufferFacts,
  type Facts,
  type Shadowed,
} from "../engine/facts";
import { KeyFlag, Trait } from "../engine/key-flags";
import type { KeyParts } from "../engine/call-keys";

export interface ShimState {
  /** 0 means that every call on the object is asked. */
  readonly id: number;
  /** A buffer's command mask, or the number of live buffers that a pool may reach unasked. */
  readonly allowance: bigint;
  /** A buffer's id once it is invalid. */
  readonly invalidId: number;
  /** `Trait` bits. */
  readonly traits: number;
}

export interface CacheEntry {
  readonly subject: number;
  readonly context: number;
  readonly flags: number;
  readonly next: ShimState;
}

const ASK: ShimState = { id: 0, allowance: 0n, invalidId: 0, traits: 0 };
const UINT32_MAX = 0xffffffff;
/** The shim sets these when in doubt, so a key with one is cached only if it is without it too. */
const GUESSED_FLAGS = KeyFlag.Pending | KeyFlag.Repeated;

/** No fact says when that will end its recording. */
const isAboutToStop = (buffer: TrackedBuffer): boolean =>
  buffer.state === "recording" && executesSpentSecondary(buffer);

function traitsOf(buffer: TrackedBuffer): number {
  const { usage, scopes } = buffer;
  const isExclusive = buffer.level === "secondary" && isUsable(buffer);
  const { areKnown, isBroken, work, resume, strayResume, suspension } = scopes;
  const isChained = !areKnown || isBroken || (resume ?? strayResume ?? suspension) !== undefined;
  return (
    (usage & UsageFlag.SimultaneousUse ? Trait.Shareable : isExclusive ? Trait.Exclusive : 0) |
    (work ? Trait.HasWork : 0) |
    (isChained ? Trait.Chained : 0)
  );
}

/** A semaphore has no id: the shim follows it in its shadow state, which this corrects. */
export function semaphoreState(semaphore: TrackedSemaphore): ShimState {
  const { state, timeline, isSharedForGood, holdingPresent } = semaphore;
  const traits =
    (state.signal ? Trait.Signalled : 0) |
    (isSharedForGood ? Trait.Shared : 0) |
    (state.hasTemporaryImport ? Trait.TemporaryImport : 0) |
    (holdingPresent ? Trait.HeldByPresent : 0);
  return { ...ASK, traits, allowance: timeline?.highest ?? 0n };
}

/** What the call has made, or one of several that are alike, if the shim keeps a state for it. */
export function createdBy(call: ModelCall): Shadowed | undefined {
  const { pools, fences, model } = call.device;
  const key = "made" in call ? call.made[0] : undefined;
  if (key === undefined) return undefined;
  if (call.event === "vkAllocateCommandBuffers") return model.buffers.get(key);
  if (call.event === "vkCreateCommandPool") return pools.get(key);
  return call.event === "createFence" ? fences.get(key) : undefined;
}

/** Whether its facts decide what any call does to it. */
function isDecidedByFacts(object: Shadowed): boolean {
  if (object.isAmbiguous) return false;
  if (object.kind === "command pool") return !object.destroyedBy;
  return (
    object.kind !== "command buffer" ||
    !(object.excused || object.pool.key === 0 || isAboutToStop(object))
  );
}

/** Such a call changes nothing. A label may end in a buffer instead. */
const lacksItsQueue = (call: ModelCall): boolean =>
  call.event === "endLabel" ? !call.queue && !call.buffer : "queue" in call && !call.queue;

export class VerdictCache {
  private readonly ids: Map<string, number>;
  private readonly shapeIds = new WeakMap<object, number>();
  private readonly commandMasks = new Map<number, bigint>();

  /** `precomputed` is what the ids of the shim's precomputed cache stand for, as `states` gave it. */
  constructor(
    private readonly device: TrackedDevice,
    private readonly engine: Engine,
    precomputed: readonly string[] = [],
  ) {
    this.ids = new Map(precomputed.map((text, index) => [text, index + 1]));
  }

  /** What each id stands for, from 1 on. */
  get states(): string[] {
    return [...this.ids.keys()];
  }

  stateOf(object: Shadowed, facts = factsOf(object)): ShimState {
    const { always_ask: alwaysAsk } = this.device.settings;
    const id = !alwaysAsk && isDecidedByFacts(object) ? this.idOf(facts) : 0;
    if (object.kind === "fence")
      return { ...ASK, id, traits: object.status === "unsignalled" ? 0 : Trait.Signalled };
    if (alwaysAsk)
      return object.kind === "command buffer" ? { ...ASK, traits: traitsOf(object) } : ASK;
    if (object.kind === "command pool")
      return {
        ...ASK,
        id,
        allowance: BigInt(Math.floor(Math.min(UINT32_MAX, this.engine.budget(object)))),
      };
    if (object.kind !== "command buffer") return { ...ASK, id };
    return {
      id,
      allowance: this.commandMaskOf(object, facts as BufferFacts),
      invalidId: id && this.idOf(invalidFacts(object)),
      traits: traitsOf(object),
    };
  }

  /** Whether the call's effects may go beyond what the shim follows. Call before `apply`. */
  needsNewEpoch(call: ModelCall, keys: readonly KeyParts[], hasFindings: boolean): boolean {
    const isExcused = ({ subject }: KeyParts): boolean =>
      subject?.object.kind === "command buffer" && subject.object.excused;
    // On a lost device, rules let through what would otherwise be a mistake.
    const mayBeMistake = hasFindings || call.device.isLost;
    return keys.some(
      (key) =>
        isExcused(key) ||
        ((mayBeMistake || key.subject?.object.isAmbiguous) && this.engine.mayBeMisuse(call, key)),
    );
  }

  /** Whether the shim may take such a call unasked. Call before `apply`. */
  canCache(call: ModelCall, keys: readonly KeyParts[]): boolean {
    // A command mask does that for commands.
    if (this.device.settings.always_ask || call.event === "vkCmd" || lacksItsQueue(call))
      return false;
    return (
      !this.engine.needsEvery(call) &&
      keys.every(
        (key) =>
          (!key.subject || isDecidedByFacts(key.subject.object)) &&
          !this.engine.suspects(call, key),
      )
    );
  }

  /** Once a call that can be cached is applied. `created` is what it made, or one of those. */
  cacheEntries(
    call: ModelCall,
    keys: readonly KeyParts[],
    created: Shadowed | undefined,
  ): CacheEntry[] {
    const entries = new Map<string, CacheEntry>();
    for (const key of keys) {
      const subject = key.subject ? this.idOf(key.subject.facts) : 0;
      const context = key.context ? this.idOf(key.context.facts) : 0;
      const plain = key.flags & ~GUESSED_FLAGS;
      if (entries.has(`${subject} ${context} ${plain}`)) continue;
      const changed = created ?? key.subject?.object;
      const next =
        changed &&
        this.stateOf(
          changed,
          changed.kind === "command buffer" ? factsIgnoringSecondaries(changed) : undefined,
        );
      if (created && next?.id === 0) return [];
      for (const flags of this.legalVariants(call, { ...key, flags: plain }))
        entries.set(`${subject} ${context} ${flags}`, {
          subject,
          context,
          flags,
          next: next ?? ASK,
        });
    }
    return [...entries.values()];
  }

  private legalVariants(call: ModelCall, key: KeyParts): number[] {
    const isLegal = (flags: number): boolean => !this.engine.suspects(call, { ...key, flags });
    let variants = [key.flags].filter(isLegal);
    // Only a listed buffer has a context, and can be named twice.
    for (const guess of [key.subject ? KeyFlag.Pending : 0, key.context ? KeyFlag.Repeated : 0]) {
      const guessed = guess ? variants.map((flags) => flags | guess) : [];
      if (guessed.every(isLegal)) variants = [...variants, ...guessed];
    }
    return variants;
  }

  /** Tries one command of each class against the preconditions. */
  private commandMaskOf(buffer: TrackedBuffer, facts: BufferFacts): bigint {
    if ((facts.state !== "recording" && !facts.excused) || isAboutToStop(buffer)) return 0n;
    const id = this.idOf(facts);
    let mask = this.commandMasks.get(id);
    if (mask === undefined) {
      const base = {
        event: "vkCmd",
        site: { ...buffer.allocatedBy, order: 0 },
        device: this.device,
        badPointers: [],
        badHandles: [],
        buffer,
        ...NOTHING_NAMED,
      } as const;
      const key: KeyParts = {
        subject: { as: "buffer", object: buffer, facts },
        context: undefined,
        flags: 0,
      };
      mask = COMMAND_CLASSES.reduce((bits, command, bit) => {
        const call = { ...base, command };
        return this.engine.needsEvery(call) || this.engine.suspects(call, key)
          ? bits
          : bits | (1n << BigInt(bit));
      }, 0n);
      this.commandMasks.set(id, mask);
    }
    return mask;
  }

  private idOf(facts: Facts): number {
    // A render pass has a state for each subpass, and each would repeat the whole pass.
    return this.intern(
      JSON.stringify(facts, (member, value?: object) =>
        member === "shape" && value ? this.idOfShape(value) : value,
      ),
    );
  }

  private idOfShape(shape: object): number {
    let id = this.shapeIds.get(shape);
    if (id === undefined) this.shapeIds.set(shape, (id = this.intern(JSON.stringify(shape))));
    return id;
  }

  private intern(text: string): number {
    let id = this.ids.get(text);
    if (id === undefined) this.ids.set(text, (id = this.ids.size + 1));
    return id;
  }
}
