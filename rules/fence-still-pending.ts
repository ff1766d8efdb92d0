import { defineRule, type Problem } from "../src/engine/rule";
import type { Device, Fence } from "../src/model/views";
import { explainSubmission } from "./shared/pending";
import { idFor } from "./shared/submit";

const SUBMIT = ["VUID-vkQueueSubmit-fence-00064", "VUID-vkQueueSubmit2-fence-04895"] as const;
const RESET = "VUID-vkResetFences-pFences-01123";
const DESTROY = "VUID-vkDestroyFence-fence-01120";

function describe(device: Device, fence: Fence | undefined, action: string): Problem | undefined {
  if (fence?.status !== "pending" || !fence.submission) return undefined;
  const { related, notes } = explainSubmission(device, fence.submission);
  return {
    message: `${fence.label} ${action} while its submission is still pending`,
    objects: [fence, fence.submission.queue],
    related,
    notes,
    help: `wait on ${fence.label} first`,
  };
}

export default defineRule({
  name: "fence-still-pending",
  ids: [...SUBMIT, RESET, DESTROY],
  summary: "a fence is submitted again, reset or destroyed while its submission is pending",
  explanation:
    "The queue may signal the fence at any moment until the program has seen that submission finish.",
  help: "wait on the fence first",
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
