// What the other calls on queues, fences, semaphores, events and swapchains do to the model.
import { PipelineStage } from "../../vulkan/constants";
import type { Site } from "../basics/tracked";
import { addOrCountTwin, removeOrUncountTwin } from "../basics/twins";
import { recordEvent } from "../commands/recorded-events";
import type { TrackedDevice } from "../device/device";
import type { TrackedObject } from "../objects/object";
import { presume } from "../progress/proof";
import { TrackedEvent } from "../sync/event";
import { TrackedFence } from "../sync/fence";
import { TrackedQueue } from "../sync/queue";
import { TrackedSemaphore, offQueue } from "../sync/semaphore";
import { Swapchain } from "../sync/swapchain";
import type { Effects, ModelCall, NewObject } from "./calls";

// Bottom of pipe, as a first scope, means all commands too.
const ALL_STAGES = BigInt(PipelineStage.AllCommands | PipelineStage.BottomOfPipe);

/** Events and swapchains are objects like any other, and prove that work has finished as well. */
export function createSyncPart(
  device: TrackedDevice,
  { type: { name }, key, details }: NewObject,
  site: Site,
): void {
  if (name === "VkEvent") addOrCountTwin(device.events, new TrackedEvent(key));
  if (name !== "VkSwapchainKHR") return;
  // It may retire another, whose images can then never be acquired again.
  for (const other of device.swapchains) other.release();
  const swapchain = details instanceof Swapchain ? details : new Swapchain(key);
  const retired = device.swapchains.get(swapchain.oldSwapchain);
  if (retired) retired.holdsSemaphores = false;
  addOrCountTwin(device.swapchains, swapchain)?.presumePresented(site);
}

export function destroySyncPart(
  device: TrackedDevice,
  { type, key }: TrackedObject,
  site: Site,
): void {
  const event = type === "VkEvent" ? device.events.get(key) : undefined;
  if (event) removeOrUncountTwin(device.events, event);
  const swapchain = type === "VkSwapchainKHR" ? device.swapchains.get(key) : undefined;
  if (!swapchain) return;
  swapchain.release();
  presume(swapchain.acquiresUpTo(site.order), site);
  removeOrUncountTwin(device.swapchains, swapchain);
}

function createFences(
  { device: { fences, model }, site, made }: ModelCall<"createFence" | "registerEvent">,
  { isSignalled = false, isShared = false },
): void {
  for (const key of made) {
    const twin = addOrCountTwin(
      fences,
      new TrackedFence(key, ++model.created.fences, site, isSignalled),
    );
    // What the first stands for can no longer be followed, so it counts as finished.
    if (twin) presume(twin.proof, site);
    if (isShared) fences.get(key)?.share("permanent import", site);
  }
}

export const SYNC_OBJECT_EFFECTS = {
  getQueue({ device: { queues, model }, made, familyIndex, flags }) {
    for (const key of made)
      queues.add(new TrackedQueue(key, ++model.created.queues, familyIndex, flags));
  },

  createFence: (call) =>
    createFences(call, { isSignalled: call.isSignalled, isShared: call.isNamed }),
  registerEvent: (call) => createFences(call, { isShared: true }),
  vkDestroyFence({ device, fence }) {
    if (fence) removeOrUncountTwin(device.fences, fence);
  },
  vkResetFences({ fences, site }) {
    for (const fence of fences) fence?.reset(site);
  },
  shareFence: ({ fence, sharing, site }) => fence?.share(sharing, site),

  createSemaphore({
    device: { semaphores, model },
    site,
    made,
    initialValue,
    handleTypes,
    isNamed,
  }) {
    for (const key of made) {
      const semaphore = new TrackedSemaphore(
        key,
        ++model.created.semaphores,
        site,
        initialValue,
        handleTypes,
      );
      addOrCountTwin(semaphores, semaphore)?.presumeSignalled(site);
      if (isNamed) semaphore.share("export", site);
    }
  },
  vkDestroySemaphore({ device, semaphore }) {
    if (semaphore) removeOrUncountTwin(device.semaphores, semaphore);
  },
  shareSemaphore({ semaphore, sharing, handleType, site }) {
    if (!semaphore) return;
    semaphore.handleTypes |= handleType;
    semaphore.share(sharing, site);
  },
  vkSignalSemaphore({ device, site, semaphore, value }) {
    const attempt = device.model.attempt(site);
    semaphore?.timeline?.signalFromHost(offQueue("signal", site, value), attempt);
  },

  changeEvent({ device, site, target, to }) {
    const attempt = device.model.attempt(site);
    target?.changeFromHost(to, attempt);
  },
  recordEventChange({ buffer, target: event, to, stages, commandCount: place }) {
    if (buffer && event)
      recordEvent(buffer, { event, to, place, isAfterEverything: (stages & ALL_STAGES) !== 0n });
  },
} satisfies Partial<Effects>;
