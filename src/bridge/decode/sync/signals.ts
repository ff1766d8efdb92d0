// Calls on fences and semaphores.
import type { ModelCall } from "../../../model/effects/calls";
import type { Sharing } from "../../../model/sync/sharing";
import {
  FenceFlag,
  ImportFlag,
  SemaphoreType,
  SemaphoreWaitFlag,
  SyncFdHandleType,
} from "../../../vulkan/constants";
import { LAYOUT } from "../../layout";
import type { Arguments, Decoders } from "../arguments";
import { listedOperations } from "./queues";

const L = LAYOUT;

const exportOf = (isSyncFd: boolean): Sharing => (isSyncFd ? "export of a signal" : "export");
const importOf = (flags: number): Sharing =>
  flags & ImportFlag.Temporary ? "temporary import" : "permanent import";

/** The structures for fences and for semaphores are alike. */
function hasName({ record }: Arguments, link: number): boolean {
  const { name, words } = L.VkExportFenceWin32HandleInfoKHR;
  return record.flag(record.item(link, words) + name);
}

// A call for a Windows handle has the same record as its twin for a descriptor.

function exportFence(args: Arguments, at: number): ModelCall {
  const { fence, handleType, words } = L.VkFenceGetFdInfoKHR;
  const info = args.record.item(at + L.vkGetFenceFdKHR.pGetFdInfo, words);
  return args.call("shareFence", {
    fence: args.find(args.device.fences, info + fence),
    sharing: exportOf(args.record.u32(info + handleType) === SyncFdHandleType.Fence),
  });
}

function importFence(args: Arguments, at: number): ModelCall {
  const { fence, flags, words } = L.VkImportFenceFdInfoKHR;
  const info = args.record.item(at + L.vkImportFenceFdKHR.pImportFenceFdInfo, words);
  return args.call("shareFence", {
    fence: args.find(args.device.fences, info + fence),
    sharing: importOf(args.record.u32(info + flags)),
  });
}

function exportSemaphore(args: Arguments, at: number): ModelCall {
  const Info = L.VkSemaphoreGetFdInfoKHR;
  const info = args.record.item(at + L.vkGetSemaphoreFdKHR.pGetFdInfo, Info.words);
  const handleType = args.record.u32(info + Info.handleType);
  return args.call("shareSemaphore", {
    semaphore: args.find(args.device.semaphores, info + Info.semaphore),
    sharing: exportOf(handleType === SyncFdHandleType.Semaphore),
    handleType,
  });
}

function importSemaphore(args: Arguments, at: number): ModelCall {
  const { semaphore, flags, handleType, words } = L.VkImportSemaphoreFdInfoKHR;
  const info = args.record.item(at + L.vkImportSemaphoreFdKHR.pImportSemaphoreFdInfo, words);
  return args.call("shareSemaphore", {
    semaphore: args.find(args.device.semaphores, info + semaphore),
    sharing: importOf(args.record.u32(info + flags)),
    handleType: args.record.u32(info + handleType),
  });
}

export const FENCE_DECODERS = {
  vkCreateFence(args, at) {
    const info = args.record.item(at + L.vkCreateFence.pCreateInfo, L.VkFenceCreateInfo.words);
    return args.call("createFence", {
      made: args.made(at + L.vkCreateFence.pFence),
      isSignalled: (args.record.u32(info + L.VkFenceCreateInfo.flags) & FenceFlag.Signalled) !== 0,
      isNamed: hasName(args, info + L.VkFenceCreateInfo.VkExportFenceWin32HandleInfoKHR),
    });
  },
  vkRegisterDeviceEventEXT: (args, at) =>
    args.call("registerEvent", { made: args.made(at + L.vkRegisterDeviceEventEXT.pFence) }),
  vkRegisterDisplayEventEXT: (args, at) =>
    args.call("registerEvent", { made: args.made(at + L.vkRegisterDisplayEventEXT.pFence) }),
  vkDestroyFence: (args, at) =>
    args.call("vkDestroyFence", {
      fence: args.find(args.device.fences, at + L.vkDestroyFence.fence),
    }),
  vkResetFences: (args, at) =>
    args.call("vkResetFences", {
      fences: args.record.array(at + L.vkResetFences.pFences, 2, (item) =>
        args.find(args.device.fences, item),
      ),
    }),
  vkWaitForFences: (args, at) =>
    args.call("waitForFences", {
      fences: args.record.array(at + L.vkWaitForFences.pFences, 2, (item) =>
        args.find(args.device.fences, item),
      ),
      any: !args.record.flag(at + L.vkWaitForFences.waitAll),
      outcome: args.outcome(),
    }),
  vkGetFenceStatus: (args, at) =>
    args.call("waitForFences", {
      fences: [args.find(args.device.fences, at + L.vkGetFenceStatus.fence)],
      any: false,
      outcome: args.outcome(),
    }),
  vkGetFenceFdKHR: exportFence,
  vkGetFenceWin32HandleKHR: exportFence,
  vkImportFenceFdKHR: importFence,
  vkImportFenceWin32HandleKHR: importFence,
} satisfies Decoders;

/** At a moment of its own, as if the semaphore were shared. */
const signalledByDriver = (args: Arguments, at: number): ModelCall =>
  args.call("shareSemaphore", {
    semaphore: args.find(args.device.semaphores, at),
    sharing: "permanent import",
    handleType: 0,
  });

export const SEMAPHORE_DECODERS = {
  vkCreateSemaphore(args, at) {
    const { record } = args;
    const {
      VkSemaphoreCreateInfo: Info,
      VkSemaphoreTypeCreateInfo: Type,
      VkExportSemaphoreCreateInfo: Export,
    } = L;
    const info = record.item(at + L.vkCreateSemaphore.pCreateInfo, Info.words);
    const type = record.item(info + Info.VkSemaphoreTypeCreateInfo, Type.words);
    const isTimeline = record.u32(type + Type.semaphoreType) === SemaphoreType.Timeline;
    return args.call("createSemaphore", {
      made: args.made(at + L.vkCreateSemaphore.pSemaphore),
      isNamed: hasName(args, info + Info.VkExportSemaphoreWin32HandleInfoKHR),
      initialValue: isTimeline ? record.u64(type + Type.initialValue) : undefined,
      handleTypes: record.u32(
        record.item(info + Info.VkExportSemaphoreCreateInfo, Export.words) + Export.handleTypes,
      ),
    });
  },
  vkDestroySemaphore: (args, at) =>
    args.call("vkDestroySemaphore", {
      semaphore: args.find(args.device.semaphores, at + L.vkDestroySemaphore.semaphore),
    }),
  vkSignalSemaphore(args, at) {
    const { semaphore, value, words } = L.VkSemaphoreSignalInfo;
    const info = args.record.item(at + L.vkSignalSemaphore.pSignalInfo, words);
    return args.call("vkSignalSemaphore", {
      semaphore: args.find(args.device.semaphores, info + semaphore),
      value: args.record.u64(info + value),
    });
  },
  vkWaitSemaphores(args, at) {
    const { flags, pSemaphores, pValues, words } = L.VkSemaphoreWaitInfo;
    const info = args.record.item(at + L.vkWaitSemaphores.pWaitInfo, words);
    return args.call("waitForSemaphores", {
      waits: listedOperations(args, info + pSemaphores, info + pValues),
      any: (args.record.u32(info + flags) & SemaphoreWaitFlag.Any) !== 0,
      outcome: args.outcome(),
    });
  },
  vkGetSemaphoreCounterValue(args, at) {
    const { semaphore, pValue } = L.vkGetSemaphoreCounterValue;
    return args.call("readCounter", {
      semaphore: args.find(args.device.semaphores, at + semaphore),
      value: args.record.u64(args.record.item(at + pValue, 2)),
      outcome: args.outcome(),
    });
  },
  vkGetSemaphoreFdKHR: exportSemaphore,
  vkGetSemaphoreWin32HandleKHR: exportSemaphore,
  vkImportSemaphoreFdKHR: importSemaphore,
  vkImportSemaphoreWin32HandleKHR: importSemaphore,
  vkLatencySleepNV(args, at) {
    const { signalSemaphore, words } = L.VkLatencySleepInfoNV;
    return signalledByDriver(
      args,
      args.record.item(at + L.vkLatencySleepNV.pSleepInfo, words) + signalSemaphore,
    );
  },
  vkLatencySleepLegacyNV: (args, at) =>
    signalledByDriver(args, at + L.vkLatencySleepLegacyNV.signalSemaphore),
} satisfies Decoders;
