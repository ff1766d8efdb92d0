// Testing a rule without a GPU: a pretend device that feeds calls to the real model.
import type { Structure } from "../model/api/calls";
import type {
  CommandBuffer,
  Device,
  DeviceObject,
  Fence,
  Pool,
  Queue,
  VulkanObject,
} from "../model/api/views";
import { Tracked, type Site } from "../model/basics/tracked";
import { holdingsOf, noteFirstAction } from "../model/commands/lifecycle";
import { TrackedBuffer, TrackedPool } from "../model/commands/objects";
import { TrackedDevice } from "../model/device/device";
import { Model } from "../model/device/model";
import { apply } from "../model/effects/apply";
import {
  NOTHING_NAMED,
  type Outcome,
  type ModelCall,
  type ModelEvent,
  type ModelParameters,
} from "../model/effects/calls";
import { TrackedObject } from "../model/objects/object";
import { TrackedFence } from "../model/sync/fence";
import type { TrackedQueue } from "../model/sync/queue";
import { DEFAULT_SETTINGS } from "../settings/defaults";
import { Level, QueueFlag, StructureType, UsageFlag } from "../vulkan/constants";
import { objectTypeNamed } from "../vulkan/objects";
import { RECORDED_COMMANDS, type RecordedCommand } from "../vulkan/registry";
import { Engine, type Violation } from "../engine/engine";
import type { Rule } from "../engine/rule";
import { REGION_COMMANDS, simulatedChange, simulatedContinuation } from "./simulated-scopes";

export interface DeviceOptions {
  readonly features?: readonly string[];
  readonly extensions?: readonly string[];
  /** The `VkQueueFlags` of each family, which has one queue. Defaults to one family that does all. */
  readonly families?: readonly number[];
}

/** Each method stands for the Vulkan call of about that name. */
export interface SimulatedDevice {
  readonly device: Device;
  queue(family?: number): Queue;
  createPool(flags?: number, family?: number): Pool;
  resetPool(pool: Pool, flags?: number): void;
  trimPool(pool: Pool): void;
  destroyPool(pool: Pool): void;
  allocate(pool: Pool, level?: "primary" | "secondary"): CommandBuffer;
  free(...buffers: [CommandBuffer, ...CommandBuffer[]]): void;
  begin(buffer: CommandBuffer, flags?: number): void;
  /** `command` is a name such as "vkCmdDraw". The buffer holds `objects` from then on, and a command that begins or ends a scope does so. */
  record(buffer: CommandBuffer, command: string, ...objects: DeviceObject[]): void;
  execute(buffer: CommandBuffer, ...secondaries: CommandBuffer[]): void;
  end(buffer: CommandBuffer): void;
  reset(buffer: CommandBuffer, flags?: number): void;
  /** `type` is a name such as "VkImageView", and `holds` what it needs, such as its image. */
  createObject(type: string, ...holds: DeviceObject[]): DeviceObject;
  destroyObject(object: DeviceObject): void;
  createFence(signalled?: boolean): Fence;
  resetFence(fence: Fence): void;
  destroyFence(fence: Fence): void;
  /** `queue` defaults to that of family 0. */
  submit(buffers: readonly CommandBuffer[], options?: { fence?: Fence; queue?: Queue }): void;
  wait(fence: Fence): void;
  waitIdle(): void;
  setName(object: VulkanObject, name: string): void;
  destroyDevice(): void;
}

const THREAD = { id: 1, ordinal: 1, name: "test" };
const structure = (sType: number): Structure => ({ sType, chain: [], chainBreak: undefined });

function recordedCommand(name: string): RecordedCommand {
  const command = RECORDED_COMMANDS.find((known) => known.name === name);
  if (!command) throw new Error(`${name} is not a vkCmd* command`);
  return command;
}

/** Tests see the model's objects through read-only views of them. */
function own<T>(type: abstract new (...parts: never[]) => T, view: unknown): T {
  if (!(view instanceof type)) throw new Error("pass only objects that the simulated device made");
  return view;
}

const ownPool = (pool: Pool | undefined): TrackedPool => own(TrackedPool, pool);
const ownBuffer = (buffer: CommandBuffer | undefined): TrackedBuffer => own(TrackedBuffer, buffer);
const ownFence = (fence: Fence | undefined): TrackedFence => own(TrackedFence, fence);
const ownObject = (object: DeviceObject | undefined): TrackedObject => own(TrackedObject, object);

const FREEING_COMMANDS: Record<string, string | undefined> = {
  VkDeviceMemory: "vkFreeMemory",
  VkDescriptorSet: "vkFreeDescriptorSets",
};

const INHERITANCE = {
  ...structure(StructureType.VkCommandBufferInheritanceInfo),
  occlusionQueryEnable: false,
  queryFlags: 0,
  pipelineStatistics: 0,
};

/** `take` must apply each call. */
export function simulate(options: DeviceOptions, take: (call: ModelCall) => void): SimulatedDevice {
  let calls = 0;
  let handles = 0;
  const commandCounts = new Map<CommandBuffer, number>();
  const site = (command: string, number = ++calls): Site => ({
    command,
    number,
    order: number,
    thread: THREAD,
    address: 0,
    stack: undefined,
  });
  const flagsByFamily = options.families ?? [
    QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer,
  ];
  const device = new TrackedDevice(new Model(), { settings: DEFAULT_SETTINGS }, ++handles, {
    createdBy: site("vkCreateDevice"),
    features: new Set(options.features),
    extensions: new Set(options.extensions),
    families: flagsByFamily.map((flags, index) => ({
      index,
      flags,
      queueCount: 1,
      engines: undefined,
    })),
    queueCount: flagsByFamily.length,
    protectedNoFault: false,
    maxNestingLevel: Infinity,
    maxTimelineDifference: 2n ** 64n - 1n,
    isNewerThanRegistry: false,
  });

  function call<Event extends ModelEvent>(
    event: Event,
    parameters: ModelParameters[Event],
    at = site(event),
  ): void {
    const made = {
      ...(parameters as object),
      event,
      site: at,
      device,
      badPointers: [],
      badHandles: [],
    } as unknown as ModelCall;
    device.model.confirmLastAttempt();
    take(made);
  }
  function countCommand(buffer: CommandBuffer): number {
    const count = (commandCounts.get(buffer) ?? 0) + 1;
    commandCounts.set(buffer, count);
    return count;
  }
  const queues = flagsByFamily.map((_, familyIndex) => {
    call("getQueue", { made: [++handles], familyIndex, flags: 0 }, site("vkGetDeviceQueue", 0));
    return device.queues.get(handles);
  });
  function queue(family = 0): TrackedQueue {
    const found = queues[family];
    if (!found) throw new Error(`the device has no queue family ${family}`);
    return found;
  }
  const done = (): Outcome => ({ began: calls, result: "done", isDeviceLost: false });

  return {
    device,
    queue,
    createPool(flags = 0, queueFamilyIndex = 0) {
      const createInfo = {
        ...structure(StructureType.VkCommandPoolCreateInfo),
        flags,
        queueFamilyIndex,
        engineList: undefined,
      };
      call("vkCreateCommandPool", { createInfo, allocator: undefined, made: [++handles] });
      return ownPool(device.pools.get(handles));
    },
    resetPool: (pool, flags = 0) => call("vkResetCommandPool", { pool: ownPool(pool), flags }),
    trimPool: (pool) => call("vkTrimCommandPool", { pool: ownPool(pool), flags: 0 }),
    destroyPool: (pool) =>
      call("vkDestroyCommandPool", { pool: ownPool(pool), allocator: undefined }),
    allocate(pool, levelName = "primary") {
      const level = levelName === "primary" ? Level.Primary : Level.Secondary;
      const allocateInfo = {
        ...structure(StructureType.VkCommandBufferAllocateInfo),
        level,
        commandBufferCount: 1,
      };
      call("vkAllocateCommandBuffers", { pool: ownPool(pool), allocateInfo, made: [++handles] });
      return ownBuffer(device.model.buffers.get(handles));
    },
    free: (...buffers) =>
      call("vkFreeCommandBuffers", {
        pool: ownPool(buffers[0].pool),
        count: buffers.length,
        buffers: buffers.map(ownBuffer),
      }),
    begin(buffer, flags = 0) {
      const inheritance = buffer.level === "primary" ? undefined : INHERITANCE;
      const beginInfo = {
        ...structure(StructureType.VkCommandBufferBeginInfo),
        flags,
        inheritance,
      };
      const at = site("vkBeginCommandBuffer");
      const continues = inheritance && flags & UsageFlag.RenderPassContinue;
      const continuation = continues ? simulatedContinuation(at) : undefined;
      commandCounts.delete(buffer);
      call("vkBeginCommandBuffer", { buffer: ownBuffer(buffer), beginInfo, continuation }, at);
    },
    record(view, name, ...named) {
      const [buffer, objects, at] = [ownBuffer(view), named.map(ownObject), site(name)];
      countCommand(buffer);
      const command = recordedCommand(name);
      call("vkCmd", { ...NOTHING_NAMED, buffer, command, objects }, at);
      const change = simulatedChange(command.promoted, buffer, objects[0], at);
      if (change) call("scopeCommand", { ...change, buffer }, at);
      const region = REGION_COMMANDS[name];
      if (region?.action === "end")
        call("endLabel", { buffer, queue: undefined, kind: region.kind }, at);
      else if (region)
        call(
          "beginLabel",
          { owner: buffer, kind: region.kind, label: { name: "", color: [] } },
          at,
        );
      for (const object of objects) holdingsOf(buffer)?.hold(object, at);
      if (command.isAction) noteFirstAction(buffer, at);
    },
    execute: (buffer, ...secondaries) =>
      call("vkCmdExecuteCommands", {
        ...NOTHING_NAMED,
        buffer: ownBuffer(buffer),
        command: recordedCommand("vkCmdExecuteCommands"),
        commandCount: countCommand(buffer),
        count: secondaries.length,
        secondaries: secondaries.map(ownBuffer),
      }),
    end: (buffer) =>
      call("vkEndCommandBuffer", {
        buffer: ownBuffer(buffer),
        commandCount: commandCounts.get(buffer) ?? 0,
      }),
    reset: (buffer, flags = 0) =>
      call("vkResetCommandBuffer", { buffer: ownBuffer(buffer), flags }),
    createObject(name, ...holds) {
      const type = objectTypeNamed(name);
      const made = { type, key: ++handles, holds: holds.map(ownObject), isUncertain: false };
      const at = site(name.replace(/^Vk/, "vkCreate"));
      call("createObjects", { created: [made], isDeferred: false }, at);
      return ownObject(device.objects.get(type.index, made.key));
    },
    destroyObject: (object) =>
      call(
        "destroyObjects",
        { objects: [ownObject(object)] },
        site(FREEING_COMMANDS[object.type] ?? object.type.replace(/^Vk/, "vkDestroy")),
      ),
    createFence(isSignalled = false) {
      call("createFence", { made: [++handles], isSignalled }, site("vkCreateFence"));
      return ownFence(device.fences.get(handles));
    },
    resetFence: (fence) => call("vkResetFences", { fences: [ownFence(fence)] }),
    destroyFence: (fence) => call("vkDestroyFence", { fence: ownFence(fence) }),
    submit: (buffers, to = {}) =>
      call("vkQueueSubmit", {
        version: 1,
        queue: queue(to.queue?.familyIndex),
        fence: to.fence && ownFence(to.fence),
        hasUnknownFence: false,
        batches: [{ isProtected: false, buffers: buffers.map(ownBuffer), waits: [], signals: [] }],
      }),
    wait: (fence) =>
      call(
        "waitForFences",
        { fences: [ownFence(fence)], any: false, outcome: done() },
        site("vkWaitForFences"),
      ),
    waitIdle: () => call("waitForDevice", { outcome: done() }, site("vkDeviceWaitIdle")),
    setName: (object, name) =>
      call(
        "setName",
        { object: own(Tracked, object), name },
        site("vkSetDebugUtilsObjectNameEXT", 0),
      ),
    destroyDevice: () => call("vkDestroyDevice", {}),
  };
}

/** Runs `program` against the rule or rules, and returns what they report. An error in a rule is thrown. */
export function checkRule(
  rules: Rule | readonly Rule[],
  program: (vk: SimulatedDevice) => void,
  options: DeviceOptions = {},
): Violation[] {
  const engine = new Engine([rules].flat(), (_rule, error) => {
    throw error;
  });
  const violations: Violation[] = [];
  program(
    simulate(options, (call) => {
      violations.push(...engine.judge(call));
      apply(call);
    }),
  );
  return violations.filter(({ repeats }) => !repeats);
}
