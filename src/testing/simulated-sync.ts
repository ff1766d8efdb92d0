// The queues, fences, semaphores and swapchains of a simulated device. Every wait succeeds.
import type { Batch, SemaphoreOperation } from "../model/api/calls";
import type { CommandBuffer, DeviceObject, Fence, Semaphore } from "../model/api/views";
import type { Site } from "../model/basics/tracked";
import { TrackedBuffer } from "../model/commands/objects";
import type { ModelParameters, Outcome, TrackedViews } from "../model/effects/calls";
import { TrackedObject } from "../model/objects/object";
import { TrackedFence } from "../model/sync/fence";
import { TrackedSemaphore } from "../model/sync/semaphore";
import { simulatedArguments } from "./simulated-arguments";
import type { SemaphoreValue, SimulatedSync, SubmitOptions } from "./simulated-device";
import { own, type Simulator } from "./simulator";

const NO_TIMEOUT = 2n ** 64n - 1n;

const ownFence = (fence: Fence | undefined): TrackedFence => own(TrackedFence, fence);
const ownSemaphore = (semaphore: Semaphore | undefined): TrackedSemaphore =>
  own(TrackedSemaphore, semaphore);

function swapchainKey(swapchain: DeviceObject): TrackedObject["key"] {
  if (swapchain.type !== "VkSwapchainKHR") throw new Error(`${swapchain.label} is no swapchain`);
  return own(TrackedObject, swapchain).key;
}

const operations = (uses: readonly SemaphoreValue[] = []): SemaphoreOperation<TrackedViews>[] =>
  uses.map((use, index) =>
    "semaphore" in use
      ? { semaphore: ownSemaphore(use.semaphore), value: BigInt(use.value), index }
      : { semaphore: ownSemaphore(use), value: undefined, index },
  );

export function simulatedSync(simulator: Simulator): SimulatedSync {
  const { call, device, newHandle, queue, site } = simulator;
  const done = (): Outcome => ({ began: simulator.calls, result: "done", isDeviceLost: false });

  /** Shows the call to the rules that have opted in to it, and returns its site. */
  function optIn(event: string, objects: object, args?: object): Site {
    const at = site(event);
    call("nothing", { optIn: { event, ...objects, args: simulatedArguments(event, args) } }, at);
    return at;
  }

  function submission(
    buffers: readonly CommandBuffer[],
    options: SubmitOptions,
  ): ModelParameters["vkQueueBindSparse"] {
    const batch: Batch<TrackedViews> = {
      isProtected: false,
      buffers: buffers.map((buffer) => own(TrackedBuffer, buffer)),
      waits: operations(options.waits),
      signals: operations(options.signals),
    };
    return {
      queue: queue(options.queue?.familyIndex),
      fence: options.fence && ownFence(options.fence),
      hasUnknownFence: false,
      batches: [batch],
    };
  }

  return {
    queue,
    submit: (buffers, options = {}) =>
      call("vkQueueSubmit", { version: 1, ...submission(buffers, options) }),
    bindSparse: (options = {}) => call("vkQueueBindSparse", submission([], options)),
    waitQueueIdle(view) {
      const idle = { queue: queue(view?.familyIndex) };
      const at = optIn("vkQueueWaitIdle", idle);
      call("waitForQueue", { ...idle, outcome: done() }, at);
    },
    waitIdle() {
      const at = optIn("vkDeviceWaitIdle", {});
      call("waitForDevice", { outcome: done() }, at);
    },

    createFence(isSignalled = false) {
      const key = newHandle();
      call("createFence", { made: [key], isSignalled }, site("vkCreateFence"));
      return ownFence(device.fences.get(key));
    },
    resetFence: (fence) => call("vkResetFences", { fences: [ownFence(fence)] }),
    destroyFence: (fence) => call("vkDestroyFence", { fence: ownFence(fence) }),
    wait(views, { waitAll = true, timeout = NO_TIMEOUT } = {}) {
      const fences = [views].flat().map(ownFence);
      const args = { fenceCount: fences.length, waitAll, timeout };
      const at = optIn("vkWaitForFences", { fences }, args);
      call("waitForFences", { fences, any: !waitAll, outcome: done() }, at);
    },

    createSemaphore(value) {
      const key = newHandle();
      const initialValue = value === undefined ? undefined : BigInt(value);
      const info = { made: [key], initialValue, handleTypes: 0, isNamed: false };
      call("createSemaphore", info, site("vkCreateSemaphore"));
      return ownSemaphore(device.semaphores.get(key));
    },
    destroySemaphore: (semaphore) =>
      call("vkDestroySemaphore", { semaphore: ownSemaphore(semaphore) }),
    signalSemaphore: (semaphore, value) =>
      call("vkSignalSemaphore", { semaphore: ownSemaphore(semaphore), value: BigInt(value) }),
    waitSemaphore(semaphore, value) {
      const [waits, at] = [operations([{ semaphore, value }]), site("vkWaitSemaphores")];
      call("vkWaitSemaphores", { waits }, at);
      call("waitForSemaphores", { waits, any: false, outcome: done() }, at);
    },
    readCounter(view, value) {
      const [semaphore, at] = [ownSemaphore(view), site("vkGetSemaphoreCounterValue")];
      call("vkGetSemaphoreCounterValue", { semaphore }, at);
      call("readCounter", { semaphore, value: BigInt(value), outcome: done() }, at);
    },

    acquire(swapchain, image, { semaphore, fence } = {}) {
      const key = swapchainKey(swapchain);
      const at = site("vkAcquireNextImageKHR");
      const signalled = {
        semaphore: semaphore && ownSemaphore(semaphore),
        fence: fence && ownFence(fence),
        signalsNothing: !semaphore && !fence,
      };
      call("vkAcquireNextImageKHR", signalled, at);
      call("acquire", { ...signalled, swapchain: key, image }, at);
    },
    present(swapchain, index, options = {}) {
      const fence = options.fence && ownFence(options.fence);
      call("vkQueuePresentKHR", {
        queue: queue(options.queue?.familyIndex),
        waits: operations(options.waits),
        images: [{ swapchain: swapchainKey(swapchain), index, id: 0n, displayId: 0n, fence }],
      });
    },
  };
}
