// A build counts as unoptimised only if it surely is: a lost frame would then be a false failure.
import { execFileSync } from "node:child_process";
import { dirname, join } from "node:path";
import { ROOT } from "../../scripts/paths";
import { Optimisation } from "../../src/symbols/optimisation";
import { scratchFolder } from "../cli/scratch";
import { finding } from "./samples";

describe.each(["gcc", "clang"])("%s", (compiler) => {
  test.each([
    ["-g -O0", true],
    ["-gdwarf-4 -O0", true],
    ["-g -O1", false],
    ["-gdwarf-4 -O2", false],
    ["-g1 -O2", false],
    ["-g -O2 -gsplit-dwarf", false],
    ["-g -O2 -gz", false],
    ["-O0", false],
  ])("%s", (flags, expected) => {
    // In a folder of its own, since clang leaves split debug information where it runs.
    const module = join(scratchFolder(), "faulty");
    const words = [join(ROOT, "examples/faulty.c"), ...flags.split(" "), "-lvulkan", "-o", module];
    execFileSync(compiler, words, { cwd: dirname(module) });
    expect(new Optimisation().isAbsentFrom(finding({ frame: { module } }))).toBe(expected);
  });
});
