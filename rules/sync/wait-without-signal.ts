import { wording } from "../../src";
import { defineSemaphoreRule, earlier, source } from "../shared/semaphores";

const NEEDS_SIGNAL = {
  vkQueueSubmit: "vkQueueSubmit-pWaitSemaphores-03238",
  vkQueueSubmit2: "vkQueueSubmit2-semaphore-03873",
  vkQueueBindSparse: "vkQueueBindSparse-pWaitSemaphores-03245",
  vkQueuePresentKHR: "vkQueuePresentKHR-pWaitSemaphores-03268",
  vkGetSemaphoreFdKHR: "VkSemaphoreGetFdInfoKHR-handleType-03254",
};

const verb = (event: string): string => (event === "exportPayload" ? "exported" : "waited on");

export default defineSemaphoreRule(
  {
    name: "wait-without-signal",
    summary: "a binary semaphore is waited on, but its signal has not been submitted",
    explanation:
      "Unlike a timeline's, a binary semaphore's signal must be submitted before its wait, along with all that the signal itself waits for. One signal ends one wait. An export as a sync fd counts as a wait.",
    help: "submit the signal first, or use a timeline semaphore",
  },
  {
    "no signal": {
      ids: NEEDS_SIGNAL,
      describe: ({ semaphore, lastWait }, call) => ({
        message: `${semaphore.label} is ${verb(call.event)}, but nothing is going to signal it`,
        related: lastWait
          ? earlier("last wait", lastWait, call)
          : [{ label: "semaphore created", call: semaphore.createdBy }],
        notes: [
          lastWait
            ? `nothing has signalled it since ${source(lastWait, call)} waited on it`
            : "nothing has ever signalled it",
          "a submit that fails, and an acquire that fails or times out, signal nothing",
        ],
      }),
    },
    "awaited elsewhere": {
      ids: {
        vkQueueSubmit: "vkQueueSubmit-pWaitSemaphores-00068",
        vkQueueSubmit2: "vkQueueSubmit2-semaphore-03871",
        vkQueueBindSparse: "vkQueueBindSparse-pWaitSemaphores-01116",
        vkQueuePresentKHR: "vkQueuePresentKHR-pWaitSemaphores-01294",
      },
      describe: ({ semaphore, lastWait }, call) => ({
        message: `${semaphore.label} is waited on by two queues, but has only one signal`,
        objects: [lastWait.queue],
        related: earlier("other wait", lastWait, call),
        help: "signal one semaphore for each queue that waits, or use a timeline semaphore",
      }),
    },
    "signal blocked": {
      ids: NEEDS_SIGNAL,
      describe({ semaphore, signal, blocker }, call) {
        const value = wording.describeTarget({ object: blocker.semaphore, value: blocker.value });
        return {
          message: `${semaphore.label} is ${verb(call.event)}, but its signal comes after ${value}, which nothing has promised yet`,
          objects: [blocker.semaphore],
          related: [
            ...earlier("signal", signal, call),
            ...(blocker.call === call.site ? [] : [{ label: "timeline wait", call: blocker.call }]),
          ],
          help: `signal ${value}, or submit its signal, before this call`,
        };
      },
    },
  },
);
