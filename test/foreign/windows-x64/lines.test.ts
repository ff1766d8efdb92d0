// Source lines, from each kind of debug information that Windows programs have.
import { readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { MINGW_GCC, toolchainFor, vulkanHeaders } from "../../../scripts/toolchains";
import type { Frame } from "../../../src/findings/schema";
import { inProject, machine, rulesBroken, vkpool, withLayer } from "../chosen";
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
  const { stderr } = machine.run(program, [], { environment });
  // Wine tells of a crash in any process below the program, such as the reader of PDB files.
  return JSON.parse(stderr.replace(/^wine: Unhandled.*\n/, "")).Finding.call.stack;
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

const BLOCK_MAP_POINTER = 52;

test.each<[string, (whole: Buffer) => Buffer | string]>([
  ["is another kind of file", () => "not a PDB file"],
  ["is cut short", (whole) => whole.subarray(0, whole.length / 2)],
  ["points past its end", (whole) => whole.fill(0x7f, BLOCK_MAP_POINTER, BLOCK_MAP_POINTER + 4)],
])("a PDB file that %s costs only the lines", (name, damage) => {
  const stem = name.replaceAll(" ", "-");
  const program = withPdb(stem, "-O0");
  writeFileSync(inProject(`${stem}.pdb`), damage(readFileSync(inProject(`${stem}.pdb`))));
  const { stderr, status } = vkpool(["run", machine.pathOf(program)]);
  expect(stderr).toContain(`${stem}.exe+0x`);
  expect(stderr).not.toMatch(/validating|checker/);
  expect({ status, rules: new Set(rulesBroken(stderr)) }).toEqual({
    status: 1,
    rules: new Set(["not-recording"]),
  });
});

// With such a file there, dbghelp is asked too. Wine's then reads the DWARF, and crashes every other time.
test("DWARF beside the PDB file of an older build keeps its lines", () => {
  const program = build("both", "clang", ["-gdwarf-4", "-O2"]);
  withPdb("older", "-O0");
  renameSync(inProject("older.pdb"), inProject("both.pdb"));
  for (let run = 0; run < 3; run++) expect(stackOf(program)).toMatchObject(STACK);
});
