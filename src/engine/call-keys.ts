// A call as the shim sees it: one key for each object. The `describe_` functions in layer/hooks make
// the same keys.
import { disturbsHolders, type Call } from "../model/api/calls";
import { chainOf, firstChainFault, interruptionIn, passRegions } from "../model/api/chains";
import { hasOtherFramebuffer } from "../model/api/placement";
import type { Pool } from "../model/api/views";
import type { TrackedBuffer, TrackedPool } from "../model/commands/objects";
import type { JudgedCall, ModelCall, ModelEvent } from "../model/effects/calls";
import type { TrackedObject } from "../model/objects/object";
import type { TrackedFence } from "../model/sync/fence";
import { factsOf, isPending, type Facts, type Shadowed } from "./facts";
import { semaphoreFaults } from "./semaphore-faults";
import { KeyFlag } from "./key-flags";

/** An object with its facts before the call, and the member of the key that holds them. */
interface Part {
  readonly as: "pool" | "buffer" | "secondary" | "queue" | "fence";
  readonly object: Shadowed;
  readonly facts: Facts;
}

/** What the shim looks a key up by. */
export interface KeyParts {
  readonly subject: Part | undefined;
  readonly context: Part | undefined;
  readonly flags: number;
}

export const BARE: KeyParts = { subject: undefined, context: undefined, flags: 0 };

const part = (as: Part["as"], object: Shadowed | undefined): Part | undefined =>
  object && { as, object, facts: factsOf(object) };

const faultIf = (hasFault: boolean): number => (hasFault ? KeyFlag.Fault : 0);

class Keys {
  readonly all: KeyParts[] = [];
  private readonly named = new Set<Shadowed>();

  constructor(readonly budgetOf: (pool: Pool) => number) {}

  add(subject: Part | undefined, context?: Part, flags = 0): void {
    const object = subject?.object;
    if (!object) return;
    const isRepeated = object.kind === "command buffer" && this.named.has(object);
    this.named.add(object);
    this.all.push({
      subject,
      context,
      flags:
        flags | (isPending(object) ? KeyFlag.Pending : 0) | (isRepeated ? KeyFlag.Repeated : 0),
    });
  }

  /** The shim keeps no state for these, so one key says whether any is in use. */
  addObjects(objects: Iterable<TrackedObject | undefined>): void {
    const isInUse = [...objects].some((object) => object?.search()?.pendingHolds(1).length);
    this.all.push({ ...BARE, flags: isInUse ? KeyFlag.Pending : 0 });
  }

  addFences(fences: readonly (TrackedFence | undefined)[]): void {
    for (const fence of fences) this.add(part("fence", fence));
  }
}

const hasSemaphoreFault = (call: Call): boolean => semaphoreFaults(call).length > 0;

/** One key for all the call's semaphores, and one for each fence. */
function describeSignals(keys: Keys, call: JudgedCall): void {
  const isEmpty = call.event === "vkAcquireNextImageKHR" && call.signalsNothing;
  keys.all.push({ ...BARE, flags: faultIf(isEmpty || hasSemaphoreFault(call)) });
  if (call.event === "vkQueuePresentKHR") keys.addFences(call.images.map(({ fence }) => fence));
  else if ("fence" in call) keys.addFences([call.fence]);
}

function describeSubmit(keys: Keys, call: ModelCall<"vkQueueSubmit">): void {
  const { queue, batches, fence } = call;
  const context = part("queue", queue);
  const all = batches.flatMap(({ buffers }) => buffers);
  const isUnbalanced = queue && passRegions({ ...queue.openRegions }, all).length > 0;
  const isBroken = batches.some(({ buffers }) => firstChainFault(buffers.map(chainOf)));
  keys.add(
    context,
    undefined,
    faultIf(isUnbalanced === true || isBroken || hasSemaphoreFault(call)),
  );
  for (const { isProtected, buffers } of batches) {
    const flags = isProtected ? KeyFlag.Protected : 0;
    if (isProtected) keys.add(context, undefined, flags);
    for (const buffer of buffers) {
      keys.add(part("buffer", buffer), context, flags);
      for (const secondary of buffer?.linkedSecondaries ?? [])
        keys.add(part("buffer", secondary), context, flags | KeyFlag.Executed);
    }
  }
  keys.addFences([fence]);
}

function describeExecute(
  keys: Keys,
  { buffer: parent, secondaries }: ModelCall<"vkCmdExecuteCommands">,
): void {
  const context = part("buffer", parent);
  const hasFault =
    interruptionIn(parent, secondaries) !== undefined ||
    secondaries.some((each) => hasOtherFramebuffer(parent.scopes.pass, each?.scopes.continues));
  keys.add(context, undefined, faultIf(hasFault));
  for (const secondary of secondaries)
    keys.add(
      part("secondary", secondary),
      context,
      secondary && parent.secondaries.has(secondary) ? KeyFlag.Repeated : 0,
    );
}

function describeAllocate(
  keys: Keys,
  { pool, allocateInfo }: ModelCall<"vkAllocateCommandBuffers">,
): void {
  const isOver =
    pool &&
    allocateInfo &&
    pool.buffers.size + allocateInfo.commandBufferCount > keys.budgetOf(pool);
  keys.add(part("pool", pool), undefined, isOver ? KeyFlag.OverBudget : 0);
}

function describeFree(keys: Keys, { pool, buffers }: ModelCall<"vkFreeCommandBuffers">): void {
  const context = part("pool", pool);
  keys.add(context);
  for (const buffer of buffers)
    keys.add(part("buffer", buffer), context, buffer?.pool === pool ? 0 : KeyFlag.FromOtherPool);
}

function describeCommand(keys: Keys, call: ModelCall<"vkCmd">): void {
  const faults =
    call.deadHandles.length +
    call.unusableDescriptors.length +
    call.unpushedDescriptors.length +
    call.activeQueries.length;
  keys.add(part("buffer", call.buffer), undefined, faultIf(faults > 0));
}

function describeEnd(keys: Keys, { buffer }: ModelCall<"vkEndCommandBuffer">): void {
  const { label, marker } = buffer.scopes.regions;
  const leavesOpen = buffer.level === "secondary" && label.openCount + marker.openCount > 0;
  keys.add(part("buffer", buffer), undefined, faultIf(leavesOpen));
}

function describeEndLabel(keys: Keys, { buffer, queue, kind }: ModelCall<"endLabel">): void {
  const isUnmatched =
    queue?.labels.depth === 0 ||
    (buffer?.level === "secondary" && buffer.scopes.regions[kind].openCount === 0);
  keys.all.push({ ...BARE, flags: faultIf(isUnmatched) });
}

function describeDestroyDevice(keys: Keys, { device }: ModelCall<"vkDestroyDevice">): void {
  keys.all.push({ ...BARE, flags: faultIf(device.pools.size + device.undestroyed.length > 0) });
}

const itsPool = (keys: Keys, call: { pool: TrackedPool | undefined }): void =>
  keys.add(part("pool", call.pool));
const itsBuffer = (keys: Keys, call: { buffer: TrackedBuffer }): void =>
  keys.add(part("buffer", call.buffer));
const itsFence = (keys: Keys, call: { fence: TrackedFence | undefined }): void =>
  keys.addFences([call.fence]);

const DESCRIPTIONS: {
  readonly [Event in ModelEvent]?: (keys: Keys, call: ModelCall<Event>) => void;
} = {
  vkDestroyDevice: describeDestroyDevice,
  vkDestroyCommandPool: itsPool,
  vkResetCommandPool: itsPool,
  vkTrimCommandPool: itsPool,
  vkAllocateCommandBuffers: describeAllocate,
  vkFreeCommandBuffers: describeFree,
  vkBeginCommandBuffer: itsBuffer,
  vkEndCommandBuffer: describeEnd,
  vkResetCommandBuffer: itsBuffer,
  vkCmd: describeCommand,
  scopeCommand: itsBuffer,
  endLabel: describeEndLabel,
  vkCmdExecuteCommands: describeExecute,
  vkQueueSubmit: describeSubmit,
  vkResetFences: (keys, { fences }) => keys.addFences(fences),
  vkDestroyFence: itsFence,
  destroyObjects: (keys, { objects }) => keys.addObjects(objects),
  vkResetDescriptorPool: (keys, { descriptorPool }) => keys.addObjects([descriptorPool]),
  updateDescriptorSets: (keys, { updates }) =>
    keys.addObjects(new Set(updates.filter(disturbsHolders).map(({ set }) => set))),
  shareFence: itsFence,
  acquire: itsFence,
  vkQueueBindSparse: describeSignals,
  vkQueuePresentKHR: describeSignals,
  vkAcquireNextImageKHR: describeSignals,
  vkSignalSemaphore: describeSignals,
  vkWaitSemaphores: describeSignals,
  vkGetSemaphoreCounterValue: describeSignals,
  vkDestroySemaphore: describeSignals,
  importPayload: describeSignals,
  exportPayload: describeSignals,
  stalledWait: (keys, { fences }) => keys.addFences(fences),
};

/** Before the call is applied. There is at least one. */
export function keyPartsOf(call: ModelCall, budgetOf: (pool: Pool) => number): KeyParts[] {
  const keys = new Keys(budgetOf);
  (DESCRIPTIONS[call.event] as ((keys: Keys, call: ModelCall) => void) | undefined)?.(keys, call);
  return keys.all.length > 0 ? keys.all : [BARE];
}
