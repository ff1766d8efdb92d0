import { defineRule } from "../../src";
import { callOnThread } from "../shared/threads";

export default defineRule({
  name: "queue-shared-by-threads",
  ids: ["UNASSIGNED-Threading-MultipleThreads-Write"],
  enabledBy: "thread_safety",
  summary: "two threads use one queue at the same time",
  explanation:
    "Submits, sparse binds, presents, queue labels and vkQueueWaitIdle all use their queue, and vkDeviceWaitIdle uses every queue. Only calls that overlap in time are caught; the setting `race_hunt` makes that likely.",
  help: "hold one lock around every call on this queue, or give each thread a queue of its own",
  queueOverlap({ site, queue, other }, report) {
    const waitsForDevice = [site, other].some(({ command }) => command === "vkDeviceWaitIdle");
    report({
      message: `${queue?.label ?? "a queue"} used by two threads at once: ${callOnThread(site)} and ${callOnThread(other)}`,
      objects: [queue],
      related: [{ label: "other thread's call", call: other }],
      notes: waitsForDevice
        ? ["vkDeviceWaitIdle uses every queue of the device, so it needs all their locks"]
        : [],
    });
  },
});
