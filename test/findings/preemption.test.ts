// A null pool is no pool, at whichever instruction another thread destroys the real ones.
import { testDriverLibrary } from "../harness/programs";
import { buildProgram, run } from "./programs";

/** They divide the instructions among them. Each has other handles, which adds chances to collide. */
const PROCESSES = 3;

test.each(["destroy", "reset", "trim"])(
  "%s with a null pool never races with pools that come and go",
  (subject) => {
    const program = buildProgram("preemption.c", "preemption");
    for (let first = 0; first < PROCESSES; first++) {
      const { stdout } = run(program, [testDriverLibrary(), subject, `${first}`, `${PROCESSES}`]);
      expect(stdout).toBe("0 races\n");
    }
  },
);
