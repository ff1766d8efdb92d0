// Testing a rule without a GPU: a pretend device that feeds calls to the real model.
import { TrackedBuffer } from "../model/buffer";
import type { CallEvent, Parameters as CallParameters, Structure } from "../model/calls";
import { TrackedDevice, type Own, type OwnCall } from "../model/device";
import { TrackedFence } from "../model/fence";
import * as lifecycle from "../model/lifecycle";
import { Model } from "../model/model";
import {
  allocateBuffer,
  createPool,
  destroyDevice,
  destroyPool,
  resetPool,
} from "../model/pool-calls";
import { TrackedPool } from "../model/pool";
import { TrackedQueue } from "../model/queue";
import { submit } from "../model/submissions";
import { Tracked } from "../model/tracked";
import type {
  CallSite,
  CommandBuffer,
  Device,
  Fence,
  Pool,
  Queue,
  VulkanObject,
} from "../model/views";
import { waitForFences, waitIdle, type Outcome } from "../model/waits";
import { DEFAULT_SETTINGS } from "../settings/defaults";
import { Level, QueueFlag, StructureType } from "../vulkan/constants";
import { RECORDED_COMMANDS, type RecordedCommand } from "../vulkan/registry";
import { Engine, type Violation } from "./engine";
import type { Rule } from "./rule";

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
  /** `command` is a name such as "vkCmdDraw". */
  record(buffer: CommandBuffer, command: string): void;
  execute(buffer: CommandBuffer, ...secondaries: CommandBuffer[]): void;
  end(buffer: CommandBuffer): void;
  reset(buffer: CommandBuffer, flags?: number): void;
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
function own<T>(type: abstract new (...parts: never[]) => T, view: VulkanObject): T {
  if (!(view instanceof type)) throw new Error("pass only objects that the simulated device made");
  return view;
}

const ownPool = (pool: Pool): TrackedPool => own(TrackedPool, pool);
const ownBuffer = (buffer: CommandBuffer): TrackedBuffer => own(TrackedBuffer, buffer);
const ownFence = (fence: Fence): TrackedFence => own(TrackedFence, fence);

function simulate(options: DeviceOptions, judge: (call: OwnCall) => void): SimulatedDevice {
  let calls = 0;
  let handles = 0;
  const commandCounts = new Map<CommandBuffer, number>();
  const site = (command: string): CallSite => ({
    command,
    number: ++calls,
    thread: THREAD,
    address: 0,
    stack: undefined,
  });
  const flagsByFamily = options.families ?? [
    QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer,
  ];
  const device = new TrackedDevice(new Model(), { settings: DEFAULT_SETTINGS }, 1, ++handles, {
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
  });
  const queues = flagsByFamily.map((_, family) => new TrackedQueue(device, ++handles, family, 0));
  for (const each of queues) device.queues.add(each);

  function call<Event extends CallEvent>(
    event: Event,
    parameters: CallParameters<Own>[Event],
    command: string = event,
  ): OwnCall<Event> {
    const made = {
      ...(parameters as object),
      event,
      site: site(command),
      device,
      badPointers: [],
      badHandles: [],
    };
    judge(made as OwnCall);
    return made as unknown as OwnCall<Event>;
  }
  function countCommand(buffer: CommandBuffer): number {
    const count = (commandCounts.get(buffer) ?? 0) + 1;
    commandCounts.set(buffer, count);
    return count;
  }
  function queue(family = 0): TrackedQueue {
    const found = queues[family];
    if (!found) throw new Error(`the device has no queue family ${family}`);
    return found;
  }
  const outcome = (command: string): Outcome => ({
    device,
    began: calls,
    site: site(command),
    done: true,
    any: false,
  });

  return {
    device,
    queue,
    createPool(flags = 0, familyIndex = 0) {
      const createInfo = {
        ...structure(StructureType.VkCommandPoolCreateInfo),
        flags,
        queueFamilyIndex: familyIndex,
        engineList: undefined,
      };
      const made = call("vkCreateCommandPool", { createInfo, allocator: undefined });
      return createPool(device, ++handles, made.site, {
        flags,
        familyIndex,
        hasAllocator: false,
        engines: [],
      });
    },
    resetPool: (pool, flags = 0) =>
      resetPool(ownPool(pool), call("vkResetCommandPool", { pool: ownPool(pool), flags }).site),
    trimPool: (pool) => call("vkTrimCommandPool", { pool: ownPool(pool), flags: 0 }),
    destroyPool: (pool) =>
      destroyPool(
        ownPool(pool),
        call("vkDestroyCommandPool", { pool: ownPool(pool), allocator: undefined }).site,
      ),
    allocate(pool, levelName = "primary") {
      const level = levelName === "primary" ? Level.Primary : Level.Secondary;
      const allocateInfo = {
        ...structure(StructureType.VkCommandBufferAllocateInfo),
        level,
        commandBufferCount: 1,
      };
      const made = call("vkAllocateCommandBuffers", { pool: ownPool(pool), allocateInfo });
      return allocateBuffer(device, made.pool, ++handles, levelName, made.site);
    },
    free(...views) {
      const buffers = views.map(ownBuffer);
      const made = call("vkFreeCommandBuffers", {
        pool: ownPool(views[0].pool),
        count: buffers.length,
        buffers,
      });
      for (const buffer of buffers) lifecycle.free(buffer, "freed", made.site);
    },
    begin(buffer, flags = 0) {
      const inheritance =
        buffer.level === "primary"
          ? undefined
          : {
              ...structure(StructureType.VkCommandBufferInheritanceInfo),
              occlusionQueryEnable: false,
              queryFlags: 0,
              pipelineStatistics: 0,
            };
      commandCounts.delete(buffer);
      const beginInfo = {
        ...structure(StructureType.VkCommandBufferBeginInfo),
        flags,
        inheritance,
      };
      const made = call("vkBeginCommandBuffer", { buffer: ownBuffer(buffer), beginInfo });
      lifecycle.begin(made.buffer, flags, made.site);
    },
    record(buffer, name) {
      countCommand(buffer);
      lifecycle.record(
        call("vkCmd", { buffer: ownBuffer(buffer), command: recordedCommand(name) }, name).buffer,
      );
    },
    execute(buffer, ...secondaries) {
      const made = call("vkCmdExecuteCommands", {
        buffer: ownBuffer(buffer),
        command: recordedCommand("vkCmdExecuteCommands"),
        commandCount: countCommand(buffer),
        count: secondaries.length,
        secondaries: secondaries.map(ownBuffer),
      });
      lifecycle.execute(made.buffer, made.secondaries, made.commandCount, made.site);
    },
    end(buffer) {
      const made = call("vkEndCommandBuffer", {
        buffer: ownBuffer(buffer),
        commandCount: commandCounts.get(buffer) ?? 0,
      });
      lifecycle.end(made.buffer, made.commandCount, made.site);
    },
    reset(buffer, flags = 0) {
      const made = call("vkResetCommandBuffer", { buffer: ownBuffer(buffer), flags });
      lifecycle.reset(made.buffer, "reset", made.site);
    },
    createFence: (signalled = false) =>
      new TrackedFence(device, ++handles, site("vkCreateFence"), signalled),
    resetFence: (fence) =>
      ownFence(fence).reset(call("vkResetFences", { fences: [ownFence(fence)] }).site),
    destroyFence: (fence) => call("vkDestroyFence", { fence: ownFence(fence) }),
    submit: (buffers, to = {}) =>
      submit(
        call("vkQueueSubmit", {
          version: 1,
          queue: queue(to.queue?.familyIndex),
          fence: to.fence && ownFence(to.fence),
          hasUnknownFence: false,
          batches: [
            { isProtected: false, buffers: buffers.map(ownBuffer), waits: [], signals: [] },
          ],
        }),
      ),
    wait: (fence) => waitForFences(outcome("vkWaitForFences"), [ownFence(fence)]),
    waitIdle: () => waitIdle(outcome("vkDeviceWaitIdle"), undefined),
    setName: (object, name) => (own(Tracked, object).name = name),
    destroyDevice: () => destroyDevice(device, call("vkDestroyDevice", {}).site),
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
  program(simulate(options, (call) => violations.push(...engine.judge(call))));
  return violations;
}
