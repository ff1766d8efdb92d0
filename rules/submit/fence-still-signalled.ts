import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import { idFor } from "../shared/submit";

const IDS = ["VUID-vkQueueSubmit-fence-00063", "VUID-vkQueueSubmit2-fence-04894"] as const;

export default defineBuiltInRule({
  name: "fence-still-signalled",
  ids: IDS,
  summary: "a submit is given a fence that is already signalled",
  explanation:
    "Waiting on a fence does not reset it. The next wait would return at once, whatever the GPU is doing.",
  help: "call vkResetFences between the wait and the submit",
  when: { vkQueueSubmit: ({ fence }) => fence !== undefined && fence.isUsed && !fence.isShared },
  vkQueueSubmit(call, report) {
    const { fence } = call;
    if (fence?.status !== "signalled") return;
    const signalledBy = fence.submission?.call ?? fence.acquiredBy;
    report({
      id: idFor(call, IDS),
      at: "fence",
      message: `${fence.label} is submitted while it is signalled`,
      objects: [fence, call.queue],
      related: [
        signalledBy
          ? { label: "signalled by", call: signalledBy }
          : { label: "fence created", call: fence.createdBy },
      ],
    });
  },
});
