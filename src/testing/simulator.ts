// What the parts of a simulated device share: its model, and the way in which a call reaches it.
import type { Site } from "../model/basics/tracked";
import { TrackedDevice } from "../model/device/device";
import { Model } from "../model/device/model";
import type { ModelCall, ModelEvent, ModelParameters } from "../model/effects/calls";
import type { TrackedQueue } from "../model/sync/queue";
import { DEFAULT_SETTINGS } from "../settings/defaults";
import { QueueFlag } from "../vulkan/constants";
import type { DeviceOptions } from "./simulated-device";

const THREAD = { id: 1, ordinal: 1, name: "test" };

/** Tests see the model's objects through read-only views of them. */
export function own<T>(type: abstract new (...parts: never[]) => T, view: unknown): T {
  if (!(view instanceof type)) throw new Error("pass only objects that the simulated device made");
  return view;
}

export class Simulator {
  readonly device: TrackedDevice;
  calls = 0;
  private handles = 0;
  private readonly queues: readonly (TrackedQueue | undefined)[];

  /** `take` must apply each call. */
  constructor(
    options: DeviceOptions,
    private readonly take: (call: ModelCall) => void,
  ) {
    const flagsByFamily = options.families ?? [
      QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer,
    ];
    this.device = new TrackedDevice(new Model(), { settings: DEFAULT_SETTINGS }, this.newHandle(), {
      createdBy: this.site("vkCreateDevice"),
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
    this.queues = flagsByFamily.map((_, familyIndex) => {
      const key = this.newHandle();
      this.call(
        "getQueue",
        { made: [key], familyIndex, flags: 0 },
        this.site("vkGetDeviceQueue", 0),
      );
      return this.device.queues.get(key);
    });
  }

  readonly newHandle = (): number => ++this.handles;

  readonly site = (command: string, number = ++this.calls): Site => ({
    command,
    number,
    order: number,
    thread: THREAD,
    address: 0,
    stack: undefined,
  });

  readonly call = <Event extends ModelEvent>(
    event: Event,
    parameters: ModelParameters[Event],
    site = this.site(event),
  ): void => {
    const { device } = this;
    device.model.confirmLastAttempt();
    const call = {
      ...(parameters as object),
      event,
      site,
      device,
      badPointers: [],
      badHandles: [],
    };
    this.take(call as unknown as ModelCall);
  };

  readonly queue = (family = 0): TrackedQueue => {
    const found = this.queues[family];
    if (!found) throw new Error(`the device has no queue family ${family}`);
    return found;
  };
}
