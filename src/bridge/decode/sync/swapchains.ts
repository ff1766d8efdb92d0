// Calls on swapchains.
import type { PresentedImage } from "../../../model/api/calls";
import type { ModelCall, TrackedViews } from "../../../model/effects/calls";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import { NONE, type Arguments, type Decoders } from "../arguments";
import { listedOperations } from "./queues";

const L = LAYOUT;
const {
  VkPresentInfoKHR: PresentInfo,
  VkPresentIdKHR: Ids,
  VkPresentTimesInfoGOOGLE: Times,
  VkPresentTimeGOOGLE: Time,
  VkPastPresentationTimingEXT: Timing,
  VkPresentStageTimeEXT: StageTime,
  VkSwapchainPresentFenceInfoKHR: Fences,
} = L;

/** `at` is either the first version's parameters or the second's structure, which begin alike. */
function acquire(args: Arguments, at: number, imageSpan: number): ModelCall {
  const { record, device } = args;
  const { swapchain, semaphore, fence } = L.VkAcquireNextImageInfoKHR;
  return args.call("acquire", {
    swapchain: record.key(at + swapchain),
    image: record.u32(record.item(imageSpan, 1)),
    signalsNothing:
      at !== record.absent && record.key(at + semaphore) === 0 && record.key(at + fence) === 0,
    semaphore: args.find(device.semaphores, at + semaphore),
    fence: args.find(device.fences, at + fence),
  });
}

function presentedImages(args: Arguments, info: number): readonly PresentedImage<TrackedViews>[] {
  const { record, device } = args;
  if (record.count(info + PresentInfo.pImageIndices) === 0) return NONE;
  const idLink =
    record.count(info + PresentInfo.VkPresentId2KHR) > 0
      ? PresentInfo.VkPresentId2KHR
      : PresentInfo.VkPresentIdKHR;
  const ids = record.item(info + idLink, Ids.words) + Ids.pPresentIds;
  const fences =
    record.item(info + PresentInfo.VkSwapchainPresentFenceInfoKHR, Fences.words) + Fences.pFences;
  const times =
    record.item(info + PresentInfo.VkPresentTimesInfoGOOGLE, Times.words) + Times.pTimes;
  return record.array(info + PresentInfo.pSwapchains, 2, (item, index) => ({
    swapchain: record.key(item),
    index: record.u32(record.item(info + PresentInfo.pImageIndices, 1, index)),
    id: record.u64(record.item(ids, 2, index)),
    displayId: BigInt(record.u32(record.item(times, Time.words, index) + Time.presentID)),
    fence: args.find(device.fences, record.item(fences, 2, index)),
  }));
}

/** The first stage is the end of the present's queue operations, so a time for any shows that. */
const showsProgress = (record: RecordReader, timing: number): boolean =>
  record.flag(timing + Timing.reportComplete) ||
  record
    .array(timing + Timing.pPresentStages, StageTime.words, (at) => record.u64(at + StageTime.time))
    .some((time) => time !== 0n);

export const SWAPCHAIN_DECODERS = {
  vkAcquireNextImageKHR: (args, at) => acquire(args, at, at + L.vkAcquireNextImageKHR.pImageIndex),
  vkAcquireNextImage2KHR(args, at) {
    const { pAcquireInfo, pImageIndex } = L.vkAcquireNextImage2KHR;
    return acquire(
      args,
      args.record.item(at + pAcquireInfo, L.VkAcquireNextImageInfoKHR.words),
      at + pImageIndex,
    );
  },
  vkQueuePresentKHR(args, at) {
    const info = args.record.item(at + L.vkQueuePresentKHR.pPresentInfo, PresentInfo.words);
    return args.call("vkQueuePresentKHR", {
      queue: args.find(args.device.queues, at + L.vkQueuePresentKHR.queue),
      waits: listedOperations(args, info + PresentInfo.pWaitSemaphores),
      images: presentedImages(args, info),
    });
  },
  vkWaitForPresentKHR: (args, at) =>
    args.call("waitForPresent", {
      swapchain: args.find(args.device.swapchains, at + L.vkWaitForPresentKHR.swapchain),
      id: args.record.u64(at + L.vkWaitForPresentKHR.presentId),
      outcome: args.outcome(),
    }),
  vkWaitForPresent2KHR(args, at) {
    const { presentId, words } = L.VkPresentWait2InfoKHR;
    return args.call("waitForPresent", {
      swapchain: args.find(args.device.swapchains, at + L.vkWaitForPresent2KHR.swapchain),
      id: args.record.u64(
        args.record.item(at + L.vkWaitForPresent2KHR.pPresentWait2Info, words) + presentId,
      ),
      outcome: args.outcome(),
    });
  },
  vkGetPastPresentationTimingEXT(args, at) {
    const { record } = args;
    const { VkPastPresentationTimingInfoEXT: Info, VkPastPresentationTimingPropertiesEXT: List } =
      L;
    const { pPastPresentationTimingInfo, properties } = L.vkGetPastPresentationTimingEXT;
    const info = record.item(at + pPastPresentationTimingInfo, Info.words);
    const timings = record.item(at + properties, List.words) + List.pPresentationTimings;
    return args.call("readPresentTimings", {
      swapchain: args.find(args.device.swapchains, info + Info.swapchain),
      namedBy: "id",
      ids: record
        .array(timings, Timing.words, (timing) => timing)
        .filter((timing) => showsProgress(record, timing))
        .map((timing) => record.u64(timing + Timing.presentId)),
    });
  },
  vkGetPastPresentationTimingGOOGLE(args, at) {
    const { record } = args;
    const { swapchain, timings } = L.vkGetPastPresentationTimingGOOGLE;
    const { presentID, words } = L.VkPastPresentationTimingGOOGLE;
    return args.call("readPresentTimings", {
      swapchain: args.find(args.device.swapchains, at + swapchain),
      namedBy: "displayId",
      ids: record.array(at + timings, words, (timing) => BigInt(record.u32(timing + presentID))),
    });
  },
} satisfies Decoders;
