import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { LAYER } from "../../scripts/build-layer";
import { compile } from "../../scripts/compile";
import { BUILD } from "../../scripts/paths";

test("the probes tell what may be read and written, and change nothing", () => {
  const system = ["memory.c", "files.c", "futex.c"].map((name) => join(LAYER, "os/linux", name));
  const program = compile({
    output: join(BUILD, "test/output/probes"),
    sources: [join(__dirname, "programs/probes.c"), ...system],
    flags: [`-I${LAYER}`],
  });
  expect(execFileSync(program, { encoding: "utf8" }).trimEnd().split("\n")).toEqual([
    "stack rw",
    "unaligned rw",
    "straddling r-",
    "constant r-",
    "forbidden --",
    "null --",
  ]);
});
