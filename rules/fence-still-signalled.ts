import { defineRule } from "../src/engine/rule";
import { idFor } from "./shared/submit";

const IDS = ["VUID-vkQueueSubmit-fence-00063", "VUID-vkQueueSubmit2-fence-04894"] as const;

export default defineRule({
  name: "fence-still-signalled",
  ids: IDS,
  summary: "a submit is given a fence that is already signalled",
  explanation:
    "Waiting on a fence does not reset it. The next wait would return at once, whatever the GPU is doing.",
  help: "call vkResetFences between the wait and the submit",
  vkQueueSubmit(call, report) {
    const { fence } = call;
    if (fence?.status !== "signalled") return;
    report({
      id: idFor(call, IDS),
      at: "fence",
      message: `${fence.label} is submitted while it is signalled`,
      objects: [fence, call.queue],
      related: [
        fence.submission
          ? { label: "signalled by", call: fence.submission.call }
          : { label: "fence created", call: fence.createdBy },
      ],
    });
  },
});
