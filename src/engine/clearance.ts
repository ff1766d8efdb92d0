// The checker's half of clearance; layer/clearance.h is the other.
//
// Each object has a state id. Two objects with the same id are alike to every built-in rule, as long
// as neither is pending. So once the rules have found a call clean, the shim may let any call with the
// same ids and arguments through unasked. Two things keep that sound:
//
//  - A built-in rule decides only by what a description below holds, or sets `needsEveryCall`.
//  - No description changes when work finishes, because the shim is not told of that.

import type { TrackedBuffer } from "../model/buffer";
import type { OwnCall, TrackedDevice } from "../model/device";
import type { TrackedFence } from "../model/fence";
import type { Mirrored } from "../model/model";
import type { TrackedPool } from "../model/pool";
import type { TrackedQueue } from "../model/queue";
import { COMMAND_CLASSES } from "../vulkan/command-classes";
import { UsageFlag } from "../vulkan/constants";
import type { Engine } from "./engine";

export interface ShimState {
  /** 0 means that every call on the object is asked. */
  readonly id: number;
  /** A buffer's permit word, or the number of live buffers that a pool may reach unasked. */
  readonly allowance: number;
}

const ASK: ShimState = { id: 0, allowance: 0 };
const UINT32_MAX = 0xffffffff;

let lastId = 0;

const describePool = (pool: TrackedPool): string =>
  `${pool.family?.index ?? "-"} ${pool.flags} ${String(pool.hasAllocator)}`;

function describeBuffer(buffer: TrackedBuffer): string {
  const settled =
    buffer.state !== "pending" ? buffer.state : buffer.doom ? "invalid" : "executable";
  return `buffer ${describePool(buffer.pool)} ${buffer.level} ${settled} ${buffer.usage} ${String(buffer.excused)}`;
}

/** The states of one device's objects. */
export class Clearance {
  private readonly ids = new Map<string, number>();
  private readonly permits = new Map<string, number>();

  constructor(
    private readonly device: TrackedDevice,
    private readonly engine: Engine,
  ) {}

  stateOf(object: Mirrored | TrackedQueue): ShimState {
    if (this.device.settings.always_ask) return ASK;
    switch (object.kind) {
      case "command pool":
        return this.poolState(object);
      case "command buffer":
        return this.bufferState(object);
      case "fence":
        return this.fenceState(object);
      case "queue":
        return { id: this.idOf(`queue ${object.familyIndex} ${object.flags}`), allowance: 0 };
    }
  }

  /**
   * Whether the shim's steps say all that made this call clean. Ask before applying it. `busy` is how
   * many of its buffers the shim took for pending: if it erred, the verdict is about other steps.
   */
  covers(call: OwnCall, busy: number): boolean {
    if (this.device.settings.always_ask || this.engine.needsEveryCall(call.event)) return false;
    if (call.event === "vkCreateCommandPool") return call.createInfo?.chain.length === 0;
    if (call.event !== "vkQueueSubmit") return true;
    return (
      call.batches.flatMap((batch) => batch.buffers).filter((buffer) => buffer?.state === "pending")
        .length === busy
    );
  }

  private poolState(pool: TrackedPool): ShimState {
    if (pool.destroyedBy || pool.irregular || pool.linkCount > 0 || pool.engines.length > 0)
      return ASK;
    return {
      id: this.idOf(`pool ${describePool(pool)}`),
      allowance: Math.min(UINT32_MAX, this.engine.budget(pool)),
    };
  }

  private bufferState(buffer: TrackedBuffer): ShimState {
    if (buffer.freedBy || buffer.fragile) return ASK;
    const description = describeBuffer(buffer);
    const { pool } = buffer;
    const mustAsk =
      buffer.isLinked ||
      buffer.excused ||
      pool.irregular ||
      pool.engines.some((engine) => engine.isForeign) ||
      // It can be submitted while it is pending, but not afterwards.
      (buffer.usage & UsageFlag.SimultaneousUse &&
        (buffer.usage & UsageFlag.OneTimeSubmit || buffer.doom));
    return {
      id: mustAsk ? 0 : this.idOf(description),
      allowance: this.permitOf(buffer, description),
    };
  }

  private fenceState({ status, proof }: TrackedFence): ShimState {
    // After a mistake it may stand for more submissions than the one that the shim follows.
    return status === "unknown" || proof.length > (status === "unsignalled" ? 0 : 1)
      ? ASK
      : { id: this.idOf(status === "unsignalled" ? "fresh fence" : "used fence"), allowance: 0 };
  }

  /** Tries one command of each class against the rules. Only a buffer that takes commands is worth it. */
  private permitOf(buffer: TrackedBuffer, description: string): number {
    if ((buffer.state !== "recording" && !buffer.excused) || this.engine.needsEveryCall("vkCmd"))
      return 0;
    let permit = this.permits.get(description);
    if (permit === undefined) {
      const base = {
        site: buffer.allocatedBy,
        device: this.device,
        badPointers: [],
        badHandles: [],
        buffer,
      };
      permit = COMMAND_CLASSES.reduce(
        (word, command, bit) =>
          this.engine.judge({ ...base, event: "vkCmd", command }).length === 0
            ? word + 2 ** bit
            : word,
        0,
      );
      this.permits.set(description, permit);
    }
    return permit;
  }

  private idOf(description: string): number {
    let id = this.ids.get(description);
    if (id === undefined) this.ids.set(description, (id = ++lastId));
    return id;
  }
}
