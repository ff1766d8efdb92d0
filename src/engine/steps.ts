// A call as the shim can see it: one step for each object, with the facts in that object's state id.
// The `describe` functions in layer/hooks make the same steps.
import type { Allocator, CallEvent, InheritanceInfo } from "../model/api/calls";
import type { Pool } from "../model/api/views";
import type { TrackedBuffer, TrackedPool } from "../model/commands/objects";
import type { OwnCall, OwnEvent } from "../model/effects/calls";
import type { TrackedFence } from "../model/sync/fence";
import type { CommandClass } from "../vulkan/recorded-command";
import {
  factsOf,
  type BufferFacts,
  type DeviceFacts,
  type Facts,
  type FenceFacts,
  type Mirrored,
  type PoolFacts,
  type QueueFacts,
} from "./facts";
import { StepFlag } from "./step-flags";

// Of a call's arguments a step has what the shim's digest has (layer/capture/copier.h): no handle,
// address or element of an array, and of a count only whether it is 0.

export interface StructureFacts {
  readonly sType: number;
  readonly chain: readonly { readonly sType: number }[];
  readonly chainBreak: { readonly reason: string } | undefined;
}

interface BeginFacts extends StructureFacts {
  readonly flags: number;
  readonly inheritance:
    | (StructureFacts &
        Pick<InheritanceInfo, "occlusionQueryEnable" | "queryFlags" | "pipelineStatistics">)
    | undefined;
}

/** An object that may be undefined is so in the call's other steps. */
interface StepParts {
  vkCreateCommandPool: {
    createInfo:
      (StructureFacts & { readonly flags: number; readonly queueFamilyIndex: number }) | undefined;
    allocator: Allocator | undefined;
  };
  vkDestroyCommandPool: { pool: PoolFacts | undefined; allocator: Allocator | undefined };
  vkResetCommandPool: { pool: PoolFacts | undefined; flags: number };
  vkTrimCommandPool: { pool: PoolFacts | undefined; flags: number };
  vkAllocateCommandBuffers: {
    pool: PoolFacts | undefined;
    allocateInfo: (StructureFacts & { readonly level: number }) | undefined;
  };
  vkFreeCommandBuffers: { pool: PoolFacts | undefined; buffer: BufferFacts | undefined };
  vkBeginCommandBuffer: { buffer: BufferFacts; beginInfo: BeginFacts | undefined };
  vkEndCommandBuffer: { buffer: BufferFacts };
  vkResetCommandBuffer: { buffer: BufferFacts; flags: number };
  vkCmd: { buffer: BufferFacts; command: CommandClass };
  vkCmdExecuteCommands: {
    buffer: BufferFacts;
    command: CommandClass;
    secondary: BufferFacts | undefined;
  };
  vkQueueSubmit: {
    queue: QueueFacts | undefined;
    buffer: BufferFacts | undefined;
    fence: FenceFacts | undefined;
  };
  vkResetFences: { fence: FenceFacts | undefined };
  vkDestroyFence: { fence: FenceFacts | undefined };
  vkDestroyDevice: unknown;
  staleBuffer: unknown;
  threadOverlap: unknown;
}

interface StepBase<Event> {
  readonly event: Event;
  readonly device: DeviceFacts;
  /** The call has a bad pointer or handle. */
  readonly isMalformed: boolean;
  /** The count of the buffers that it allocates, frees or executes is 0. */
  readonly isEmpty: boolean;
}

/** About the step's subject. See step-flags.ts. */
type StepFlags = { readonly [Name in keyof typeof StepFlag as `is${Name}`]: boolean };

export type Step<Event extends CallEvent = CallEvent> = {
  [E in Event]: StepBase<E> & StepFlags & Readonly<StepParts[E]>;
}[Event];

/** An object with its facts before the call, and the member of the step that holds them. */
interface Part {
  readonly as: "pool" | "buffer" | "secondary" | "queue" | "fence";
  readonly object: Mirrored;
  readonly facts: Facts;
}

/** What the shim looks a step up by. */
export interface StepKey {
  readonly subject: Part | undefined;
  readonly context: Part | undefined;
  readonly flags: number;
}

const BARE: StepKey = { subject: undefined, context: undefined, flags: 0 };

const part = (as: Part["as"], object: Mirrored | undefined): Part | undefined =>
  object && { as, object, facts: factsOf(object) };

function isPending(object: Mirrored): boolean {
  if (object.kind === "command pool") return object.pendingCount > 0;
  return object.kind === "fence"
    ? object.status === "pending"
    : object.kind === "command buffer" && object.state === "pending";
}

class Keys {
  readonly all: StepKey[] = [];
  private readonly named = new Set<Mirrored>();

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
        flags | (isPending(object) ? StepFlag.Pending : 0) | (isRepeated ? StepFlag.Repeated : 0),
    });
  }

  addFences(fences: readonly (TrackedFence | undefined)[]): void {
    for (const fence of fences) this.add(part("fence", fence));
  }
}

function describeSubmit(keys: Keys, { queue, batches, fence }: OwnCall<"vkQueueSubmit">): void {
  const context = part("queue", queue);
  keys.add(context);
  for (const { isProtected, buffers } of batches) {
    const flags = isProtected ? StepFlag.Protected : 0;
    if (isProtected) keys.add(context, undefined, flags);
    for (const buffer of buffers) {
      keys.add(part("buffer", buffer), context, flags);
      for (const secondary of buffer?.linkedSecondaries ?? [])
        keys.add(part("buffer", secondary), context, flags | StepFlag.Executed);
    }
  }
  keys.addFences([fence]);
}

function describeExecute(
  keys: Keys,
  { buffer: parent, secondaries }: OwnCall<"vkCmdExecuteCommands">,
): void {
  const context = part("buffer", parent);
  keys.add(context);
  for (const secondary of secondaries)
    keys.add(
      part("secondary", secondary),
      context,
      secondary && parent.secondaries.has(secondary) ? StepFlag.Repeated : 0,
    );
}

function describeAllocate(
  keys: Keys,
  { pool, allocateInfo }: OwnCall<"vkAllocateCommandBuffers">,
): void {
  const isOver =
    pool &&
    allocateInfo &&
    pool.buffers.size + allocateInfo.commandBufferCount > keys.budgetOf(pool);
  keys.add(part("pool", pool), undefined, isOver ? StepFlag.OverBudget : 0);
}

function describeFree(keys: Keys, { pool, buffers }: OwnCall<"vkFreeCommandBuffers">): void {
  const context = part("pool", pool);
  keys.add(context);
  for (const buffer of buffers)
    keys.add(part("buffer", buffer), context, buffer?.pool === pool ? 0 : StepFlag.FromOtherPool);
}

const itsPool = (keys: Keys, call: { pool: TrackedPool | undefined }): void =>
  keys.add(part("pool", call.pool));
const itsBuffer = (keys: Keys, call: { buffer: TrackedBuffer }): void =>
  keys.add(part("buffer", call.buffer));
const itsFence = (keys: Keys, call: { fence: TrackedFence | undefined }): void =>
  keys.addFences([call.fence]);

const DESCRIPTIONS: { readonly [Event in OwnEvent]?: (keys: Keys, call: OwnCall<Event>) => void } =
  {
    vkDestroyCommandPool: itsPool,
    vkResetCommandPool: itsPool,
    vkTrimCommandPool: itsPool,
    vkAllocateCommandBuffers: describeAllocate,
    vkFreeCommandBuffers: describeFree,
    vkBeginCommandBuffer: itsBuffer,
    vkEndCommandBuffer: itsBuffer,
    vkResetCommandBuffer: itsBuffer,
    vkCmd: itsBuffer,
    vkCmdExecuteCommands: describeExecute,
    vkQueueSubmit: describeSubmit,
    vkResetFences: (keys, { fences }) => keys.addFences(fences),
    vkDestroyFence: itsFence,
    shareFence: itsFence,
    bindSparse: itsFence,
    acquire: itsFence,
    present: (keys, { images }) => keys.addFences(images.map(({ fence }) => fence)),
  };

/** Before the call is applied. There is at least one. */
export function stepKeysOf(call: OwnCall, budgetOf: (pool: Pool) => number): StepKey[] {
  const keys = new Keys(budgetOf);
  (DESCRIPTIONS[call.event] as ((keys: Keys, call: OwnCall) => void) | undefined)?.(keys, call);
  return keys.all.length > 0 ? keys.all : [BARE];
}

/** The types above narrow the call's structures, which are passed as they are. */
const ARGUMENTS = ["createInfo", "allocateInfo", "beginInfo", "allocator", "flags", "command"];

export function stepOf(call: OwnCall, { subject, context, flags }: StepKey): Step {
  const count =
    "count" in call
      ? call.count
      : "allocateInfo" in call
        ? call.allocateInfo?.commandBufferCount
        : undefined;
  const step: Record<string, unknown> = {
    event: call.event,
    device: call.device,
    isMalformed: call.badPointers.length + call.badHandles.length > 0,
    isEmpty: count === 0,
  };
  for (const name of ARGUMENTS) if (name in call) step[name] = call[name as keyof OwnCall];
  for (const [name, bit] of Object.entries(StepFlag)) step[`is${name}`] = (flags & bit) !== 0;
  if (context) step[context.as] = context.facts;
  if (subject) step[subject.as] = subject.facts;
  return step as unknown as Step;
}
