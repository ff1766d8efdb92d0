import { execFileSync } from "node:child_process";
import { readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import {
  KHRONOS_LAYER,
  VKPOOL_LAYER,
  lavapipe,
  layerEnvironment,
  testDriverLibrary,
} from "../harness/programs";
import { scratchFolder } from "../cli/scratch";
import { SOURCES, buildProgram, buildRenderer, marked, run } from "./programs";

/** The frames that a finding lists under that label, as "function  place". */
function frames(text, label) {
  const [, block] = new RegExp(`^  ${label}: .*\\n((?:      .*\\n)*)`, "m").exec(text);
  return block
    .trim()
    .split("\n")
    .filter((line) => !/^ *(\d+ \||\(\d+ more)/.test(line))
    .map((line) => line.trim().replace(/ {2,}/, "  "));
}

const host = () => buildProgram("host.c", "host");
const BEGINS = `main  ${marked("host.c", "begins")}`;
const SUBMITS = `main  ${marked("host.c", "submits")}`;

test.each([
  ["a position-independent program", ["-g", "-fPIE", "-pie"]],
  ["a program at a fixed address", ["-g", "-fno-PIE", "-no-pie"]],
  ["an optimised program", ["-g", "-O2", "-fomit-frame-pointer"]],
])("%s gets its own lines, and no frame of the loader or the layer", (name, flags) => {
  const { stderr } = run(buildProgram("host.c", name.replaceAll(" ", "-"), flags));
  expect(frames(stderr, "this call")).toEqual([BEGINS]);
  expect(frames(stderr, "pending since")).toEqual([SUBMITS]);
});

test("frames of a layer above are left out", () => {
  const { stderr } = run(host(), [], {
    VK_ICD_FILENAMES: lavapipe(),
    // An older loader stacks layers in the order in which it finds them.
    VK_LAYER_PATH: `/usr/share/vulkan/explicit_layer.d:${layerEnvironment().VK_ADD_LAYER_PATH}`,
    VK_INSTANCE_LAYERS: `${KHRONOS_LAYER}:${VKPOOL_LAYER}`,
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log,fail",
    VK_LAYER_DISABLES: "VK_VALIDATION_FEATURE_DISABLE_CORE_CHECKS_EXT",
  });
  expect(frames(stderr, "this call")).toEqual([BEGINS]);
  expect(frames(stderr, "pending since")).toEqual([SUBMITS]);
});

test("C++ in a shared library is demangled, and full_stacks sees through Vulkan-Hpp", () => {
  const brief = run(host(), [buildRenderer()]).stderr;
  const submits = `engine::Renderer::submit() const  ${marked("renderer.cpp", "submits")}`;
  expect(frames(brief, "this call")).toContain(
    `engine::Renderer::record() const  ${marked("renderer.cpp", "begins")}`,
  );
  expect(frames(brief, "pending since")).not.toContain(submits);
  expect(brief).toContain("`full_stacks`");

  const full = run(host(), [buildRenderer()], { VK_VKPOOL_VALIDATION_FULL_STACKS: "true" }).stderr;
  expect(frames(full, "pending since")).toContain(submits);
  expect(full).not.toContain("`full_stacks`");
});

test("without debug info, a frame is a module and an offset", () => {
  const { stderr } = run(buildProgram("host.c", "bare", ["-g0"]));
  expect(frames(stderr, "this call")).toEqual([
    expect.stringMatching(/^main {2}bare\+0x[0-9a-f]+$/),
  ]);
});

test("a stripped module's frame is not named after the nearest export", () => {
  const program = buildProgram("mistakes.c", "stripped", ["-s"]);
  // GNU's symboliser is the one that guesses.
  const tools = scratchFolder();
  symlinkSync("/usr/bin/addr2line", join(tools, "addr2line"));
  for (const PATH of [tools, process.env.PATH]) {
    const environment = { PATH, VK_VKPOOL_VALIDATION_NODE_PATH: process.execPath };
    expect(
      frames(
        run(program, ["begin_without_wait", testDriverLibrary()], environment).stderr,
        "this call",
      ),
    ).toEqual([
      expect.stringMatching(/^\?\? {2}stripped\+0x[0-9a-f]+$/),
      expect.stringMatching(/^main {2}stripped\+0x[0-9a-f]+$/),
    ]);
  }
});

test("a source file that has been edited since the build is not quoted", () => {
  const source = join(scratchFolder(), "host.c");
  const text = readFileSync(join(SOURCES, "host.c"), "utf8");
  writeFileSync(source, text);
  const program = buildProgram("host.c", "moved", [
    "-g",
    `-fdebug-prefix-map=${SOURCES}=${dirname(source)}`,
  ]);
  writeFileSync(source, Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  expect(run(program).stderr).toMatch(/ \| vkEndCommandBuffer\(buffer\);\n/);
  writeFileSync(source, "unrelated();\n".repeat(100));
  expect(run(program).stderr).not.toContain("unrelated");
});

test("without a symboliser, the offset leads to the line by hand", () => {
  const { stderr } = run(host(), [], {
    PATH: scratchFolder(),
    VK_VKPOOL_VALIDATION_NODE_PATH: process.execPath,
  });
  const [, offset] = /^\?\? {2}host\+(0x[0-9a-f]+)$/.exec(frames(stderr, "this call")[0]);
  expect(execFileSync("addr2line", ["-e", host(), offset], { encoding: "utf8" })).toContain(
    marked("host.c", "begins"),
  );
});

test("under gdb, debug_action break stops inside the call, and a pause longer than the timeout is harmless", () => {
  const commands = ["run", "backtrace", "shell sleep 4", "continue", "continue"].flatMap(
    (command) => ["-ex", command],
  );
  const { stdout, stderr } = run(
    "gdb",
    ["-nx", "-batch", "-iex", "set debuginfod enabled off", ...commands, host()],
    {
      VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log,break",
      VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "2000",
    },
  );
  expect(stdout).toContain("SIGTRAP");
  expect(stdout).toMatch(
    new RegExp(`vkBeginCommandBuffer[^]* main .*${marked("host.c", "begins")}`),
  );
  expect(stderr).toContain("VUID-vkEndCommandBuffer-commandBuffer-00059");
  expect(stderr).not.toContain("validating");
  expect(stdout).toMatch(/ran to its end[^]*exited normally/);
});

test("each allocation keeps its own line, although only the first one is unwound", () => {
  const { stderr } = run(buildProgram("allocations.c", "allocations"));
  const lines = stderr.match(/(?<=allocated: .*\n.* )allocations\.c:\d+/g);
  expect(lines).toEqual(["first", "second", "third"].map((mark) => marked("allocations.c", mark)));
});
