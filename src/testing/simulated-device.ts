// What a test of a rule can do. This is public.
import type { ArgumentsOf } from "../model/api/opt-in";
import type {
  CommandBuffer,
  Device,
  DeviceObject,
  Fence,
  Pool,
  Queue,
  Semaphore,
  VulkanObject,
} from "../model/api/views";

export interface DeviceOptions {
  readonly features?: readonly string[];
  readonly extensions?: readonly string[];
  /** The `VkQueueFlags` of each family, which has one queue. Defaults to one family that does all. */
  readonly families?: readonly number[];
}

/** A binary semaphore, or a timeline with a value. */
export type SemaphoreValue =
  Semaphore | { readonly semaphore: Semaphore; readonly value: number | bigint };

export interface SubmitOptions {
  /** Defaults to that of family 0. */
  readonly queue?: Queue;
  readonly fence?: Fence;
  readonly waits?: readonly SemaphoreValue[];
  readonly signals?: readonly SemaphoreValue[];
}

export interface SimulatedSync {
  queue(family?: number): Queue;
  submit(buffers: readonly CommandBuffer[], options?: SubmitOptions): void;
  bindSparse(options?: SubmitOptions): void;
  waitQueueIdle(queue?: Queue): void;
  /** For the whole device. */
  waitIdle(): void;
  createFence(signalled?: boolean): Fence;
  resetFence(fence: Fence): void;
  destroyFence(fence: Fence): void;
  /** By default for all, and with no timeout. */
  wait(
    fences: Fence | readonly Fence[],
    args?: { waitAll?: boolean; timeout?: number | bigint },
  ): void;
  /** With a value it is a timeline. */
  createSemaphore(initialValue?: number | bigint): Semaphore;
  destroySemaphore(semaphore: Semaphore): void;
  signalSemaphore(semaphore: Semaphore, value: number | bigint): void;
  waitSemaphore(semaphore: Semaphore, value: number | bigint): void;
  /** vkGetSemaphoreCounterValue, which gives `value`. */
  readCounter(semaphore: Semaphore, value: number | bigint): void;
  /** `image` is the index that the driver gives. */
  acquire(
    swapchain: DeviceObject,
    image: number,
    signals?: { semaphore?: Semaphore; fence?: Fence },
  ): void;
  present(swapchain: DeviceObject, image: number, options?: Omit<SubmitOptions, "signals">): void;
}

/** Each method stands for the Vulkan call of about that name. */
export interface SimulatedDevice extends SimulatedSync {
  readonly device: Device;
  createPool(flags?: number, family?: number): Pool;
  resetPool(pool: Pool, flags?: number): void;
  trimPool(pool: Pool): void;
  destroyPool(pool: Pool): void;
  allocate(pool: Pool, level?: "primary" | "secondary"): CommandBuffer;
  free(...buffers: [CommandBuffer, ...CommandBuffer[]]): void;
  begin(buffer: CommandBuffer, flags?: number): void;
  /** `command` is a name such as "vkCmdDraw". The buffer holds `objects` from then on, and a command that begins or ends a scope does so. */
  record(buffer: CommandBuffer, command: string, ...objects: DeviceObject[]): void;
  /** The same with plain arguments. Those left out are 0. */
  record<Name extends string>(
    buffer: CommandBuffer,
    command: Name,
    args: Partial<ArgumentsOf<Name>>,
    ...objects: DeviceObject[]
  ): void;
  execute(buffer: CommandBuffer, ...secondaries: CommandBuffer[]): void;
  end(buffer: CommandBuffer): void;
  reset(buffer: CommandBuffer, flags?: number): void;
  /** `type` is a name such as "VkImageView", and `holds` what it needs, such as its image. */
  createObject(type: string, ...holds: DeviceObject[]): DeviceObject;
  destroyObject(object: DeviceObject): void;
  /** `destroyObject` ends it. */
  createSwapchain(): DeviceObject;
  setName(object: VulkanObject, name: string): void;
  destroyDevice(): void;
}
