import { buildProgram, run } from "./programs";

test("a mistake after a million cleared calls is refused inside its own call", () => {
  const { stdout, stderr } = run(buildProgram("million.c", "million"), [], {
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log,fail",
  });
  expect(stdout).toBe("-1000011001\n");
  expect(stderr.match(/^error\[[\w-]+|this call: [^,]*, call \d+/gm)).toEqual([
    "error[not-recording",
    "this call: vkEndCommandBuffer, call 1000009",
  ]);
});
