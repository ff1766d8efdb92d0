// A wait that overlaps a submit proves nothing of it, whatever other threads do to the call numbers.
import { testDriverLibrary } from "../harness/programs";
import { MODES } from "../harness/puppet";
import { buildProgram, run } from "./programs";

const misjudged = (subject: string, environment: NodeJS.ProcessEnv) =>
  run(buildProgram("contention.c", "contention"), [testDriverLibrary(), subject], environment)
    .stdout;

describe.each(Object.entries(MODES))("%s, while another thread records", (_, environment) => {
  test.each([
    ["a fence wait", "stale-fence"],
    ["an idle wait", "stale-idle"],
  ])("%s proves no submission made after it began", (_, subject) => {
    const unlimited = { ...environment, VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false" };
    expect(misjudged(subject, unlimited)).toBe("0 misjudged\n");
  });
});

test.each(Object.entries(MODES))(
  "%s: polls that follow one which overlapped a wait-any still eliminate",
  (_, environment) => {
    const program = buildProgram("overlapping-poll.c", "overlapping-poll");
    expect(run(program, [testDriverLibrary()], environment).stdout).toBe("0 errors\n");
  },
);
