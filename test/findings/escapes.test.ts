import { buildProgram, run } from "./programs";

function rulesBroken(escape) {
  const { stderr } = run(buildProgram("escapes.c", "escapes"), [escape], {
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log",
  });
  return stderr.match(/(?<=^error\[)[\w-]+/gm);
}

test("a forked child does not inherit what its parent was cleared to do", () => {
  expect(rulesBroken("fork")).toEqual(["reset-needs-pool-flag"]);
});

test("a callback that never returns does not leave its pool marked as in use", () => {
  expect(rulesBroken("jump")).toEqual(["not-recording"]);
});
