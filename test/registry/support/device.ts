// A device as cases see it: calls, objects that are cleaned up, and command buffers.
import { RECORDED_COMMANDS } from "../../../src/vulkan/registry";
import { PROMOTED_NAMES, command, objectTypeOf } from "./declarations";
import type { Feature } from "./features";
import type { CallOptions, Script } from "./script";
import { Cell, type Members } from "./values";

export class Handle extends Cell {
  /** What it was made from or is bound to. */
  parts: Record<string, Handle> = {};
  constructor(
    readonly type: string,
    cell: Cell,
  ) {
    super(cell.offset);
  }
}

const EXTENSIONS = [
  "VK_KHR_swapchain",
  "VK_KHR_display_swapchain",
  "VK_ARM_data_graph",
  "VK_EXT_nested_command_buffer",
];

/** As in test/driver/control.h. */
export const Gpu = { full: 0, allInOne: 3 };

export interface DeviceOptions {
  gpu?: number;
  features?: readonly Feature[];
  extensions?: readonly string[];
}

export const UNIVERSAL = 0;
/** The test driver's families that commands need, by the queue flags that each stands for. */
const FAMILIES = [
  [UNIVERSAL, 0xf],
  [4, 0x20],
  [5, 0x40],
  [6, 0x100],
  [8, 0x400],
] as const;

export function familyFor(name: string): number {
  const { queues } = RECORDED_COMMANDS.find((recorded) => recorded.name === name)!;
  return FAMILIES.find(([, flags]) => flags & queues)![0];
}

/** The command that ends each type of object. */
export const DESTROYERS = new Map(
  PROMOTED_NAMES.filter((name) =>
    /^vk(Destroy(?!Device$)|FreeMemory|ReleasePerformanceConfiguration)/.test(name),
  ).map((name) => [command(name).parameters.find((p) => p.name !== "device")!.type, name]),
);

export class CommandBuffer extends Handle {
  constructor(
    readonly vk: Device,
    cell: Cell,
    readonly family: number,
  ) {
    super("VkCommandBuffer", cell);
  }

  call(name: string, given: Members = {}, options?: CallOptions): this {
    this.vk.call(name, { commandBuffer: this, ...given }, options);
    return this;
  }

  begin(): this {
    return this.call("vkBeginCommandBuffer", { pBeginInfo: { pInheritanceInfo: {} } });
  }

  end(options?: CallOptions): this {
    return this.call("vkEndCommandBuffer", {}, options);
  }

  submit(options?: CallOptions, fence?: Handle): this {
    const queue = this.vk.queue(this.family);
    this.vk.call(
      "vkQueueSubmit",
      { queue, pSubmits: [{ pCommandBuffers: [this] }], fence },
      options,
    );
    return this;
  }
}

export class Device {
  readonly handle: Cell;
  private live: Handle[] = [];
  private readonly kept = new Map<string, unknown>();

  constructor(
    readonly script: Script,
    {
      gpu = Gpu.full,
      features = ["nestedCommandBuffer", "tileShadingPerTileDispatch"],
      extensions = [],
    }: DeviceOptions = {},
  ) {
    this.handle = script.openDevice(gpu, features, [...EXTENSIONS, ...extensions]);
  }

  /** Gives what the call returns. */
  call(name: string, given: Members = {}, options: CallOptions = {}): Cell {
    return this.script.call(this.handle, name, given, options);
  }

  /** Makes a call whose last parameter is an output of `count` handles. */
  obtain(name: string, given: Members, count: number, options?: CallOptions): Handle[] {
    const output = command(name).parameters.at(-1)!;
    const cells = this.script.cells(count);
    this.call(name, { ...given, [output.name]: cells[0]!.address }, options);
    return cells.map((cell) => new Handle(output.type, cell));
  }

  /** The same for one object, which `cleanUp` destroys. */
  create(name: string, given: Members, options?: CallOptions): Handle {
    return this.own(this.obtain(name, given, 1, options)[0]!);
  }

  own(handle: Handle): Handle {
    this.live.push(handle);
    return handle;
  }

  destroy(handle: Handle, options: CallOptions = {}): void {
    if (handle.type === "VkDescriptorSet") {
      const given = { descriptorPool: handle.parts.pool, pDescriptorSets: [handle] };
      this.call("vkFreeDescriptorSets", given, options);
      return;
    }
    const name = DESTROYERS.get(handle.type)!;
    const parameter = command(name).parameters.find(({ type }) => type === handle.type)!;
    this.call(name, { [parameter.name]: handle }, options);
    if (!options.raises?.length || options.allow) this.disown(handle);
  }

  disown(handle: Handle): void {
    this.live = this.live.filter((other) => other !== handle);
  }

  name<Named extends Handle>(handle: Named, pObjectName: string): Named {
    const pNameInfo = { objectType: objectTypeOf(handle.type), objectHandle: handle, pObjectName };
    this.call("vkSetDebugUtilsObjectNameEXT", { pNameInfo });
    return handle;
  }

  /** The same thing for the same key, until `cleanUp`. */
  shared<Thing>(key: string, make: () => Thing): Thing {
    if (!this.kept.has(key)) this.kept.set(key, make());
    return this.kept.get(key) as Thing;
  }

  queue(queueFamilyIndex = UNIVERSAL): Handle {
    return this.shared(
      `queue ${queueFamilyIndex}`,
      () => this.obtain("vkGetDeviceQueue", { queueFamilyIndex }, 1)[0]!,
    );
  }

  /** A command buffer that has begun. */
  recording(family = UNIVERSAL, level?: "secondary", options?: CallOptions): CommandBuffer {
    return this.allocate(family, level, options).begin();
  }

  allocate(family = UNIVERSAL, level?: "secondary", options?: CallOptions): CommandBuffer {
    const RESET_COMMAND_BUFFER = 2;
    const commandPool = this.shared(`pool ${family}`, () =>
      this.create("vkCreateCommandPool", {
        pCreateInfo: { flags: RESET_COMMAND_BUFFER, queueFamilyIndex: family },
      }),
    );
    const pAllocateInfo = {
      commandPool,
      level: Number(level === "secondary"),
      commandBufferCount: 1,
    };
    const [cell] = this.obtain("vkAllocateCommandBuffers", { pAllocateInfo }, 1, options);
    return new CommandBuffer(this, cell!, family);
  }

  idle(): void {
    this.call("vkDeviceWaitIdle");
  }

  cleanUp(): void {
    this.idle();
    for (const handle of this.live.toReversed()) this.destroy(handle);
    this.kept.clear();
  }

  close(options?: CallOptions): void {
    this.call("vkDestroyDevice", {}, options);
  }
}
