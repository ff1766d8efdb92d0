// Source lines, from each kind of debug information that Windows programs have.
import { readFileSync, renameSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { MINGW_GCC, toolchainFor, vulkanHeaders } from "../../../scripts/toolchains";
import type { Frame } from "../../../src/report/schema";
import { inProject, machine, withLayer } from "../chosen";
import { SHARED_PROGRAMS } from "./habits";

const SOURCE = join(__dirname, "programs/inlined.cpp");
const lineOf = (mark: string): number =>
  readFileSync(SOURCE, "utf8")
    .split("\n")
    .findIndex((line) => line.endsWith(`// ${mark}`)) + 1;
const at = (name: string, mark: string) => ({
  function: name,
  file: expect.stringMatching(/\/programs\/inlined\.cpp$/),
  line: lineOf(mark),
});
const STACK = [
  at("engine::Renderer::finish", "ends"),
  at("engine::draw", "finishes"),
  at("main", "draws"),
];

function build(name: string, compiler: "gcc" | "clang", flags: string[]): string {
  const own = compiler === "gcc" ? [`-I${vulkanHeaders()}`] : toolchainFor("windows-x64").flags;
  const app = compile({
    output: inProject("app.o"),
    sources: [join(SHARED_PROGRAMS, "app.c")],
    flags: ["-c", `-I${vulkanHeaders()}`],
    compiler: MINGW_GCC,
  });
  return compile({
    output: inProject(`${name}.exe`),
    sources: [SOURCE, app],
    flags: [
      ...own,
      ...flags,
      `-I${SHARED_PROGRAMS}`,
      "-static",
      "-fno-exceptions",
      ...machine.loaderFlags(),
    ],
    compiler: compiler === "gcc" ? MINGW_GCC.replace("gcc", "g++") : "clang++",
  });
}

function stackOf(program: string): Frame[] {
  const environment = withLayer({ VK_VKPOOL_VALIDATION_MESSAGE_FORMAT_JSON: "true" });
  return JSON.parse(machine.run(program, [], { environment }).stderr).Finding.call.stack;
}

const withPdb = (name: string, level: string): string =>
  build(name, "clang", [
    level,
    "-g",
    "-gcodeview",
    `-Wl,--pdb=${inProject(`${name}.pdb`)},--strip-debug`,
  ]);

test.each([
  ["gcc", "-gdwarf-5 -O0"],
  ["gcc", "-gdwarf-5 -O2"],
  ["gcc", "-gdwarf-4 -O2"],
  // For Windows, the DWARF 5 of clang 14 has damaged file names. test/report/dwarf.test.ts covers it.
  ["clang", "-gdwarf-4 -O2"],
] as const)("DWARF of %s %s", (compiler, flags) => {
  const program = build(`${compiler}${flags.replaceAll(" ", "")}`, compiler, flags.split(" "));
  expect(stackOf(program)).toMatchObject(STACK);
});

test.each(["-O0", "-O2"])("a PDB file, at %s", (level) => {
  // Wine's dbghelp names an inlined method without its class.
  const innermost = {
    ...STACK[0],
    function: expect.stringMatching(/^(engine::Renderer::)?finish$/),
  };
  expect(stackOf(withPdb(`pdb${level}`, level))).toMatchObject([innermost, ...STACK.slice(1)]);
});

test("without its PDB file a program has offsets, and no guessed name", () => {
  const program = withPdb("lost", "-O0");
  renameSync(inProject("lost.pdb"), inProject("elsewhere.bin"));
  expect(stackOf(program)[0]).toEqual({
    module: expect.stringMatching(/^Z:\/.*\/lost\.exe$/),
    offset: expect.stringMatching(/^0x/),
  });
});

test("the PDB file of another build gives no lines", () => {
  const program = withPdb("stale", "-O0");
  withPdb("other", "-O2");
  renameSync(inProject("other.pdb"), inProject("stale.pdb"));
  expect(stackOf(program)[0].file).toBeUndefined();
});
