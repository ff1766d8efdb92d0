// What a refused allocation leaves in its output, which held garbage before.
import { VALIDATION_FAILED } from "../harness/mismatches";
import { MODES, runScript } from "../harness/puppet";

const NULL = "0x0";
const UNTOUCHED = "0xbad0";

const SETUP = `
  pool p flags=reset
  allocate p a
  begin a`;

describe.each(Object.entries(MODES))("%s", (_, environment) => {
  function dirtyCall(script: string) {
    const step = runScript(`${SETUP}\n${script}`, { environment }).find(({ call }) =>
      call.includes("dirty"),
    );
    return { result: step?.result, handles: step?.records.map(({ handle }) => handle) };
  }

  test.each([
    ["an allocation with a bad sType", "allocate p x,y,z sType=0 dirty", [NULL, NULL, NULL]],
    ["an allocation with a bad level", "allocate p x level=2 dirty", [NULL]],
    ["an allocation with an unreadable chain", "allocate p x,y chain=garbage dirty", [NULL, NULL]],
    ["an allocation from a destroyed pool", "destroy p\nallocate p x,y dirty", [NULL, NULL]],
    ["an allocation from no pool", "allocate null x,y dirty", [NULL, NULL]],
    [
      "an allocation in a race",
      "worker: barrier a hold\nallocate p x,y dirty\nrelease",
      [NULL, NULL],
    ],
    [
      "an allocation into a longer array",
      "allocate p x,y count=1 sType=0 dirty",
      [NULL, UNTOUCHED],
    ],
    ["an allocation of no buffers", "allocate p x count=0 dirty", [UNTOUCHED]],
    ["an allocation of unknown size", "allocate p x info=garbage dirty", [UNTOUCHED]],
  ])("%s", (_, script, handles) => {
    expect(dirtyCall(script)).toEqual({ result: VALIDATION_FAILED, handles });
  });

  test.each(["null", "garbage", "edge"])("an output that cannot be written: %s", (out) => {
    for (const call of ["allocate p x sType=0", "allocate p x,y sType=0", "pool x family=40"])
      expect(dirtyCall(`${call} out=${out} dirty`).result).toBe(VALIDATION_FAILED);
  });

  test("an error that is let through leaves the output to the driver", () => {
    const { result, handles } = dirtyCall("allocate p x sType=0 dirty allow");
    expect(result).toBe(0);
    expect([NULL, UNTOUCHED]).not.toContain(handles?.[0]);
  });
});
