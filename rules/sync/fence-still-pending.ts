import {
  defineRule,
  type CacheKey,
  type Call,
  type Device,
  type Fence,
  type Problem,
  type Report,
} from "../../src";
import { fencesToSignal, signallingIds, type SignallingEvent } from "../shared/fences";
import { explainSubmission, waitsSince } from "../shared/pending";
import { checkResultOf } from "../shared/waits";

const IMPORT = "VUID-vkImportFenceFdKHR-fence-01463";
const WIN32_IMPORT = "VUID-vkImportFenceWin32HandleKHR-fence-04448";
const RESET = "VUID-vkResetFences-pFences-01123";
const DESTROY = "VUID-vkDestroyFence-fence-01120";

function describe(
  device: Device,
  fence: Fence | undefined,
  action: string,
  remedy?: string,
): Problem | undefined {
  const since = fence?.acquiredBy ?? fence?.submission?.call;
  if (fence?.status !== "pending" || !since) return undefined;
  const missed = waitsSince(device, since).findLast(
    ({ done, targets }) => !done && targets.some(({ object }) => object === fence),
  );
  const help = missed ? checkResultOf(missed.call) : (remedy ?? `wait on ${fence.label} first`);
  if (!fence.submission) {
    return {
      message: `${fence.label} ${action} while the acquire that signals it is still pending`,
      objects: [fence],
      related: [
        { label: "pending since", call: since },
        ...(missed ? [{ label: "last wait", call: missed.call }] : []),
      ],
      notes: [`nothing since call ${since.number} shows that the image is ready`],
      help,
    };
  }
  const { related, notes } = explainSubmission(device, fence.submission);
  return {
    message: `${fence.label} ${action} while its submission is still pending`,
    objects: [fence, fence.submission.queue],
    related,
    notes,
    help,
  };
}

const isInUse = ({
  fence,
  isPending,
}: CacheKey<SignallingEvent | "importPayload" | "vkResetFences" | "vkDestroyFence">): boolean =>
  isPending && fence?.isShared === false;

function checkReuse(call: Call<SignallingEvent>, report: Report): void {
  const action =
    call.event === "vkQueueSubmit" ? "submitted again" : `given to ${call.site.command}`;
  for (const { fence, at, id } of fencesToSignal(call, "pending")) {
    const remedy = "wait on it and reset it first, or use another fence";
    const problem = describe(call.device, fence, action, remedy);
    if (problem) report({ ...problem, id, at });
  }
}

export default defineRule({
  name: "fence-still-pending",
  ids: [...signallingIds("pending"), RESET, DESTROY, IMPORT, WIN32_IMPORT],
  summary:
    "a fence is used again, reset, imported into or destroyed while its submission is pending",
  explanation:
    "The queue may signal the fence at any moment until the program has seen that submission finish. The same holds for the fence of a swapchain acquire.",
  help: "wait on the fence first",
  when: {
    vkQueueSubmit: isInUse,
    vkQueueBindSparse: isInUse,
    vkAcquireNextImageKHR: isInUse,
    vkQueuePresentKHR: isInUse,
    vkResetFences: isInUse,
    vkDestroyFence: isInUse,
    importPayload: isInUse,
  },
  vkQueueSubmit: checkReuse,
  vkQueueBindSparse: checkReuse,
  vkAcquireNextImageKHR: checkReuse,
  vkQueuePresentKHR: checkReuse,
  importPayload({ device, fence, site }, report) {
    // An acquire is no queue command.
    const problem = fence?.submission && describe(device, fence, "given another payload");
    if (!problem) return;
    if (site.command === "vkImportFenceWin32HandleKHR")
      report({ ...problem, id: WIN32_IMPORT, at: "pImportFenceWin32HandleInfo->fence" });
    else report({ ...problem, id: IMPORT, at: "pImportFenceFdInfo->fence" });
  },
  vkResetFences({ device, fences }, report) {
    fences.forEach((fence, index) => {
      const problem = describe(device, fence, "reset");
      if (problem) report({ ...problem, id: RESET, at: `pFences[${index}]` });
    });
  },
  vkDestroyFence({ device, fence }, report) {
    if (device.isLost) return;
    const problem = describe(device, fence, "destroyed");
    if (problem) report({ ...problem, id: DESTROY, at: "fence" });
  },
});
