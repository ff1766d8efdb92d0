import { defineRule, type Call, type Fence } from "../../src";
import { unsignalling } from "../shared/fences";

/** How many milliseconds the process must be quiet, by whether another thread submits work too. */
const PATIENCE = { alone: 2000, withOthers: 10_000 };
/** A process with a busy thread is never quiet. */
const BUSY_FACTOR = 15;

/** A thread that only waits, for a fence that others reset and submit, may do so for hours. */
function isStuckOn(fence: Fence, call: Call<"stalledWait">): boolean {
  const { site, device, waitedMilliseconds, quietMilliseconds } = call;
  const { submitters } = device;
  const isAlone = submitters.every((thread) => thread === site.thread);
  if (unsignalling(fence).call.thread !== site.thread) return false;
  // Before the first submit, nobody knows which thread will make them.
  if (submitters.length === 0) return quietMilliseconds >= PATIENCE.withOthers;
  if (!isAlone) return submitters.includes(site.thread) && quietMilliseconds >= PATIENCE.withOthers;
  return quietMilliseconds >= PATIENCE.alone || waitedMilliseconds >= BUSY_FACTOR * PATIENCE.alone;
}

export default defineRule({
  name: "wait-never-ends",
  ids: ["WARNING-vkpool-wait-never-ends"],
  severity: "warning",
  summary:
    "a thread is stuck in a wait with no timeout, on a fence that it reset and never submitted",
  explanation:
    "The usual cause is a frame that resets its fence, and then returns early because the swapchain is out of date. Another thread may still submit the fence, so this is said only once the process has been idle for 2 seconds, or for 10 unless this thread is the only one that has submitted work.",
  help: "reset the fence only once the frame is sure to be submitted: after the acquire has succeeded, not before it",
  stalledWait(call, report) {
    const { fences, any, waitedMilliseconds } = call;
    const isHopeless = (fence: Fence | undefined): fence is Fence =>
      fence?.status === "unsignalled" && isStuckOn(fence, call);
    const fence = fences.find(isHopeless);
    if (!fence || (any && !fences.every(isHopeless))) return;
    report({
      at: `pFences[${fences.indexOf(fence)}]`,
      message: `this wait may never end: ${fence.label} was ${fence.resetBy ? "reset" : "created unsignalled"} and has not been submitted since`,
      objects: [fence],
      related: [unsignalling(fence)],
      notes: [
        `it has no timeout, and has lasted ${Math.round(waitedMilliseconds / 1000)} s; only a submit from another thread could still end it`,
      ],
      help: fence.resetBy
        ? undefined
        : "create a fence that is waited on before its first submit with VK_FENCE_CREATE_SIGNALED_BIT",
    });
  },
});
