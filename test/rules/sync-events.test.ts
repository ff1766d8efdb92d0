// A user's rule hears every call on semaphores and queues, also those that would go unasked.
import { join } from "node:path";
import { buildExceptions, buildProgram, run } from "../findings/programs";
import { testDriverLibrary } from "../harness/programs";

function heard(event: string, program: string, args: string[]): string[] {
  const { stderr } = run(program, args, {
    VK_VKPOOL_VALIDATION_RULES: join(__dirname, "sync-listener.ts"),
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log",
    VKPOOL_TEST_EVENTS: event,
  });
  return stderr.match(new RegExp(`(?<=<${event} )\\w+(?=>)`, "g")) ?? [];
}

test.each([
  ["vkAcquireNextImageKHR", "vkAcquireNextImageKHR"],
  ["vkQueuePresentKHR", "vkQueuePresentKHR"],
  ["vkQueueBindSparse", "vkQueueBindSparse"],
  ["vkSignalSemaphore", "vkSignalSemaphore"],
  ["vkWaitSemaphores", "vkWaitSemaphores"],
  ["vkGetSemaphoreCounterValue", "vkGetSemaphoreCounterValue"],
  ["vkDestroySemaphore", "vkDestroySemaphore"],
  ["exportPayload", "vkGetFenceFdKHR"],
  ["importPayload", "vkImportFenceFdKHR"],
])("%s", (event, command) => {
  const args = ["make_every_call", testDriverLibrary()];
  expect(heard(event, buildProgram("frames.c", "frames"), args)).toEqual(Array(3).fill(command));
});

test("queueOverlap", () => {
  const flags = ["-g", "-fexceptions", buildExceptions()];
  const program = buildProgram("queue-races.c", "queue-races", flags);
  const args = [testDriverLibrary(), "overlap", ...Array(3).fill("submit:queue_idle")];
  expect(heard("queueOverlap", program, args)).toEqual(Array(3).fill("vkQueueWaitIdle"));
});

test("stalledWait, until a rule has reported the wait", () => {
  const args = ["only_waits", testDriverLibrary()];
  expect(heard("stalledWait", buildProgram("stalls.c", "stalls"), args)).toEqual([
    "vkWaitForFences",
  ]);
});
