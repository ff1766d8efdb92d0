// A test framework's callback may throw or jump out of any call. No pool may stay in use after that.
import { testDriverLibrary } from "../harness/programs";
import { MODES } from "../harness/puppet";
import { buildExceptions, buildProgram, run } from "./programs";

describe.each(Object.entries(MODES))("%s", (_, environment) => {
  test.each([
    ["a callback throws", "throw"],
    ["a callback jumps", "jump"],
    ["a lower layer throws", "below"],
  ])("%s", (_, way) => {
    const program = buildProgram("unwinding.c", "unwinding", [
      "-g",
      "-fexceptions",
      buildExceptions(),
    ]);
    const { stdout } = run(program, [testDriverLibrary(), way], {
      ...environment,
      VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false",
    });
    const calls = stdout.trim().split("\n");
    expect(calls).toHaveLength(17);
    expect(calls.filter((call) => !call.endsWith(": escaped, 0 false races, 1 true"))).toEqual([]);
  });
});
