// Testing a rule without a GPU: a pretend device that feeds calls to the real model.
import type { Structure } from "../model/api/calls";
import type { CommandBuffer, DeviceObject, Pool } from "../model/api/views";
import { Tracked } from "../model/basics/tracked";
import { holdingsOf, noteFirstAction } from "../model/commands/lifecycle";
import { TrackedBuffer, TrackedPool } from "../model/commands/objects";
import { apply } from "../model/effects/apply";
import { NOTHING_NAMED, type ModelCall } from "../model/effects/calls";
import { TrackedObject } from "../model/objects/object";
import { Swapchain } from "../model/sync/swapchain";
import { Level, StructureType, UsageFlag } from "../vulkan/constants";
import { objectTypeNamed } from "../vulkan/objects";
import { RECORDED_COMMANDS, type RecordedCommand } from "../vulkan/registry";
import { Engine, type Violation } from "../engine/engine";
import type { Rule } from "../engine/rule";
import { simulatedArguments } from "./simulated-arguments";
import type { DeviceOptions, SimulatedDevice } from "./simulated-device";
import { REGION_COMMANDS, simulatedChange, simulatedContinuation } from "./simulated-scopes";
import { simulatedSync } from "./simulated-sync";
import { Simulator, own } from "./simulator";

export type { DeviceOptions, SimulatedDevice };

const structure = (sType: number): Structure => ({ sType, chain: [], chainBreak: undefined });

function recordedCommand(name: string): RecordedCommand {
  const command = RECORDED_COMMANDS.find((known) => known.name === name);
  if (!command) throw new Error(`${name} is not a vkCmd* command`);
  return command;
}

const ownPool = (pool: Pool | undefined): TrackedPool => own(TrackedPool, pool);
const ownBuffer = (buffer: CommandBuffer | undefined): TrackedBuffer => own(TrackedBuffer, buffer);
const ownObject = (object: DeviceObject | undefined): TrackedObject => own(TrackedObject, object);

const ALLOCATING_COMMANDS: Record<string, string | undefined> = {
  VkDeviceMemory: "vkAllocateMemory",
  VkDescriptorSet: "vkAllocateDescriptorSets",
};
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
  const simulator = new Simulator(options, take);
  const { call, device, newHandle, site } = simulator;
  const commandCounts = new Map<CommandBuffer, number>();
  function countCommand(buffer: CommandBuffer): number {
    const count = (commandCounts.get(buffer) ?? 0) + 1;
    commandCounts.set(buffer, count);
    return count;
  }
  function createObject(name: string, ...holds: DeviceObject[]): DeviceObject {
    const [type, key] = [objectTypeNamed(name), newHandle()];
    const details = name === "VkSwapchainKHR" ? new Swapchain(key, true) : undefined;
    const made = { type, key, holds: holds.map(ownObject), details, isUncertain: false };
    const at = site(ALLOCATING_COMMANDS[name] ?? name.replace(/^Vk/, "vkCreate"));
    call("createObjects", { created: [made], isDeferred: false }, at);
    const object = ownObject(device.objects.get(type.index, key));
    call("nothing", { optIn: { event: "createObjects", objects: [object] } }, at);
    return object;
  }

  return {
    device,
    ...simulatedSync(simulator),
    createPool(flags = 0, queueFamilyIndex = 0) {
      const createInfo = {
        ...structure(StructureType.VkCommandPoolCreateInfo),
        flags,
        queueFamilyIndex,
        engineList: undefined,
      };
      const key = newHandle();
      call("vkCreateCommandPool", { createInfo, allocator: undefined, made: [key] });
      return ownPool(device.pools.get(key));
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
      const key = newHandle();
      call("vkAllocateCommandBuffers", { pool: ownPool(pool), allocateInfo, made: [key] });
      return ownBuffer(device.model.buffers.get(key));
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
    record(view: CommandBuffer, name: string, ...rest: object[]) {
      const given = rest[0] instanceof Tracked ? undefined : rest[0];
      const named = rest.slice(given ? 1 : 0) as DeviceObject[];
      const [buffer, objects, at] = [ownBuffer(view), named.map(ownObject), site(name)];
      countCommand(buffer);
      const command = recordedCommand(name);
      const optIn = { event: command.promoted, args: simulatedArguments(command.promoted, given) };
      call("vkCmd", { ...NOTHING_NAMED, buffer, command, objects, optIn }, at);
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
        args: { commandBufferCount: secondaries.length },
        secondaries: secondaries.map(ownBuffer),
      }),
    end: (buffer) =>
      call("vkEndCommandBuffer", {
        buffer: ownBuffer(buffer),
        commandCount: commandCounts.get(buffer) ?? 0,
      }),
    reset: (buffer, flags = 0) =>
      call("vkResetCommandBuffer", { buffer: ownBuffer(buffer), flags }),
    createObject,
    createSwapchain: () => createObject("VkSwapchainKHR"),
    destroyObject: (object) =>
      call(
        "destroyObjects",
        { objects: [ownObject(object)] },
        site(FREEING_COMMANDS[object.type] ?? object.type.replace(/^Vk/, "vkDestroy")),
      ),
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
