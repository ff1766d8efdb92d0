// The promises of docs/architecture.md, where Windows keeps them by means of its own.
import { execFileSync } from "node:child_process";
import { cpSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { ROOT } from "../../../scripts/paths";
import { MINGW_GCC, vulkanHeaders } from "../../../scripts/toolchains";
import { buildProgram, inPackage, inProject, machine, rulesBroken, withLayer } from "../chosen";
import { SHARED_PROGRAMS, act, readText } from "./habits";

const ACTION = "VK_VKPOOL_VALIDATION_DEBUG_ACTION";
const LOG = "VK_VKPOOL_VALIDATION_LOG_FILENAME";

test("the shim needs only the system's libraries, and exports one function", () => {
  const dump = execFileSync(
    "x86_64-w64-mingw32-objdump",
    ["-p", inPackage("dist/VkLayer_vkpool.dll")],
    { encoding: "utf8" },
  );
  expect(
    dump
      .match(/(?<=DLL Name: ).*/g)
      .map((name) => name.toLowerCase())
      .sort(),
  ).toEqual([
    "advapi32.dll",
    "api-ms-win-core-synch-l1-2-0.dll",
    "bcrypt.dll",
    "kernel32.dll",
    "msvcrt.dll",
    "ntdll.dll",
  ]);
  expect(dump.match(/(?<=^\t\[ *\d+\] )[a-z]\w+$/gim)).toEqual([
    "vkNegotiateLoaderLayerInterfaceVersion",
  ]);
});

test("the program gets no thread, exception or other last error, and its guard pages stay", () => {
  const { stdout, stderr, status } = act("debugger start threads last-error guard-page", {
    [ACTION]: "log,fail",
  });
  expect(stdout).toBe("1 threads\nlast error 1234\nstill guarded\n");
  expect(rulesBroken(stderr)).toHaveLength(2);
  expect(status).toBe(0);
});

test("a finding has the thread's latest name, and names beyond ASCII", () => {
  const { stderr } = act("start name mistake");
  expect(stderr).toContain('"render thread 日本, with a long name"');
  expect(stderr).toContain('"grüße"');
});

test("a second instance is checked after the loader has let go of the layer", () => {
  const { stderr } = act("start destroy start mistake");
  expect(rulesBroken(stderr)).toEqual(["pool-outlives-device", "not-recording"]);
});

test("a dead checker is named once, and the program runs on", () => {
  const { stdout, stderr, status } = act("start mistake kill-checker mistake mistake goodbye");
  expect(stderr.match(/^vkpool: .*/gm)).toEqual([
    "vkpool: stopped validating: the checker process died",
  ]);
  expect([stdout, status]).toEqual(["goodbye\n", 0]);
});

test("a stuck checker is given up", () => {
  const rule = `{ name: "stuck", summary: "", help: "", vkEndCommandBuffer() { for (;;); } }`;
  writeFileSync(inProject("stuck.js"), `export default ${rule};`);
  const { stdout, stderr } = act("start mistake goodbye", {
    VK_VKPOOL_VALIDATION_RULES: "stuck.js",
    VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "4000",
  });
  expect(stderr).toContain("the checker did not answer within 4000 ms");
  expect(stdout).toBe("goodbye\n");
});

test("a checker that cannot load koffi says so through the program", () => {
  for (const name of ["dist", "manifest"])
    cpSync(inPackage(name), inProject("broken/node_modules/vkpool", name), { recursive: true });
  writeFileSync(inProject("broken/node_modules/koffi.js"), 'throw new Error("koffi is damaged");');
  const { stderr } = act("start mistake", {
    VK_ADD_LAYER_PATH: "broken\\node_modules\\vkpool\\manifest\\windows-x64",
  });
  expect(stderr).toMatch(/^vkpool: not validating: the checker failed: .*koffi/i);
});

test("debug_output and break reach a debugger", () => {
  const { stdout, stderr } = act("debugger start mistake", { [ACTION]: "debug_output,break" });
  expect(stdout).toMatch(/^debugger: error\[not-recording\][^]*\ndebugger: break\n$/);
  expect(stderr).toBe("");
});

test("a program without stderr has its findings sent to the debugger", () => {
  expect(act("debugger no-stderr start mistake").stdout).toMatch(
    /^debugger: error\[not-recording\]/,
  );
});

test("a variable counts in any case, also if the program sets it past the C library", () => {
  const { stdout, stderr } = act("set-variable start mistake");
  expect([rulesBroken(stdout), stderr]).toEqual([["not-recording"], ""]);
});

test("a log file is emptied once, and may have any name", () => {
  writeFileSync(inProject("løg 日.txt"), "stale");
  const { stderr } = act("start mistake start mistake", {
    [LOG]: machine.pathOf(inProject("løg 日.txt")),
  });
  expect(stderr).toBe("");
  expect(readText("løg 日.txt")).toMatch(/^error\[/);
  expect(rulesBroken(readText("løg 日.txt"))).toEqual(["not-recording", "not-recording"]);
});

test("error_exit_code changes the status, and loses no output", () => {
  const environment = { VK_VKPOOL_VALIDATION_ERROR_EXIT_CODE: "42" };
  expect(act("start mistake goodbye", environment)).toMatchObject({
    status: 42,
    stdout: "goodbye\n",
  });
  expect(act("start goodbye", environment)).toMatchObject({ status: 0, stdout: "goodbye\n" });
});

test.each(["throw", "jump", "below"])("a call that is left by way of %s frees its pools", (way) => {
  const exceptions = compile({
    output: inProject("exceptions.o"),
    sources: [join(SHARED_PROGRAMS, "exceptions.cpp")],
    flags: ["-c"],
    compiler: MINGW_GCC.replace("gcc", "g++"),
  });
  const program = compile({
    output: inProject("unwinding.exe"),
    sources: [...["unwinding.c", "app.c"].map((name) => join(SHARED_PROGRAMS, name)), exceptions],
    flags: [
      ...[join(__dirname, "programs/posix"), join(ROOT, "test/driver"), vulkanHeaders()].map(
        (path) => `-I${path}`,
      ),
      ...["-Wno-unused-parameter", "-fexceptions", "-static", "-lstdc++", ...machine.loaderFlags()],
    ],
    compiler: MINGW_GCC,
  });
  const { stdout } = machine.run(program, [machine.pathOf(machine.driverLibrary), way], {
    environment: withLayer({ VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false" }),
  });
  const calls = stdout.trim().split("\n");
  expect(calls).toHaveLength(17);
  expect(calls.filter((call) => !call.endsWith(": escaped, 0 false races, 1 true"))).toEqual([]);
});

test("the checker's environment block is sorted, and has each name once", () => {
  const standIn = buildProgram("variables", [join(__dirname, "programs/variables.c")]);
  act("start mistake", {
    VK_VKPOOL_VALIDATION_NODE_PATH: machine.pathOf(standIn),
    LIST_FILE: machine.pathOf(inProject("variables.txt")),
    ...{ ZZ: "1", AA_: "1", aab: "1", AA1: "1", AA: "1", VKPOOL_LAST_WORDS: "inherited" },
  });
  // Wine adds variables of its own.
  const ours = readText("variables.txt").match(/^(AA|ZZ|VKPOOL_).*/gim);
  expect(ours.map((entry) => entry.split("=")[0].toUpperCase())).toEqual([
    ...["AA", "AA1", "AAB", "AA_"],
    ...["VKPOOL_CHANNEL", "VKPOOL_COMMAND_LINE", "VKPOOL_LAST_WORDS", "ZZ"],
  ]);
  expect(ours).not.toContain("VKPOOL_LAST_WORDS=inherited");
});
