import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import type { Problem } from "../../src/engine/rule";
import type { Step } from "../../src/engine/step";
import type { Device, Fence } from "../../src/model/api/views";
import { explainSubmission } from "../shared/pending";
import { idFor } from "../shared/submit";

const SUBMIT = ["VUID-vkQueueSubmit-fence-00064", "VUID-vkQueueSubmit2-fence-04895"] as const;
const RESET = "VUID-vkResetFences-pFences-01123";
const DESTROY = "VUID-vkDestroyFence-fence-01120";

function describe(device: Device, fence: Fence | undefined, action: string): Problem | undefined {
  if (fence?.status !== "pending") return undefined;
  if (fence.acquiredBy) {
    return {
      message: `${fence.label} ${action} while the acquire that signals it is still pending`,
      objects: [fence],
      related: [{ label: "pending since", call: fence.acquiredBy }],
      notes: [`nothing since call ${fence.acquiredBy.number} shows that the image is ready`],
      help: `wait on ${fence.label} first`,
    };
  }
  if (!fence.submission) return undefined;
  const { related, notes } = explainSubmission(device, fence.submission);
  return {
    message: `${fence.label} ${action} while its submission is still pending`,
    objects: [fence, fence.submission.queue],
    related,
    notes,
    help: `wait on ${fence.label} first`,
  };
}

const isInUse = ({
  fence,
  isPending,
}: Step<"vkQueueSubmit" | "vkResetFences" | "vkDestroyFence">): boolean =>
  isPending && fence?.isShared === false;

export default defineBuiltInRule({
  name: "fence-still-pending",
  ids: [...SUBMIT, RESET, DESTROY],
  summary: "a fence is submitted again, reset or destroyed while its submission is pending",
  explanation:
    "The queue may signal the fence at any moment until the program has seen that submission finish. The same holds for the fence of a swapchain acquire.",
  help: "wait on the fence first",
  when: { vkQueueSubmit: isInUse, vkResetFences: isInUse, vkDestroyFence: isInUse },
  vkQueueSubmit(call, report) {
    const problem = describe(call.device, call.fence, "submitted again");
    if (problem)
      report({
        ...problem,
        id: idFor(call, SUBMIT),
        at: "fence",
        help: "wait on it and reset it first, or use another fence",
      });
  },
  vkResetFences({ device, fences }, report) {
    fences.forEach((fence, index) => {
      const problem = describe(device, fence, "reset");
      if (problem) report({ ...problem, id: RESET, at: `pFences[${index}]` });
    });
  },
  vkDestroyFence({ device, fence }, report) {
    const problem = describe(device, fence, "destroyed");
    if (problem) report({ ...problem, id: DESTROY, at: "fence" });
  },
});
