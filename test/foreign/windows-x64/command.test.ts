// What the command does differently on Windows.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { toolchainFor } from "../../../scripts/toolchains";
import { VKPOOL_LAYER } from "../../harness/programs";
import { buildProgram, inPackage, inProject, machine, rulesBroken, vkpool } from "../chosen";
import { act, habits, readText } from "./habits";

const there = (name: string): string => machine.pathOf(inProject(name));
const readReport = (name: string) => JSON.parse(readText(name));

beforeAll(() => void habits());

test("a .cmd file is found by its bare name, and its arguments stay text", () => {
  mkdirSync(inProject("tools (x86)"), { recursive: true });
  writeFileSync(inProject("tools (x86)/suite"), "#!/bin/sh\n");
  writeFileSync(inProject("tools (x86)/suite.cmd"), "@habits.exe start mistake %*\r\n");
  // None with a percent sign: unlike that of Windows, Wine's cmd.exe expands what it has expanded.
  const words = ["two words", "a&echo injected", "C:\\ends in\\", ""];
  const { status, stdout } = vkpool(["run", "--report", "json=cmd.json", "--", "suite", ...words], {
    environment: { WINEPATH: there("tools (x86)") },
  });
  expect(stdout).toBe(words.map((word) => `[${word}]\n`).join(""));
  expect(status).toBe(1);
  expect(readReport("cmd.json").findings[0].commandLines[0].slice(1)).toEqual([
    "start",
    "mistake",
    ...words,
  ]);
});

test("report expands wildcards, which no shell here does", () => {
  for (const shard of ["shard-1.json", "Shard-2.json"])
    vkpool(["run", "--report", `json=${shard}`, "--", "habits", "start"]);
  expect(vkpool(["report", ".\\shard-*.json"]).stderr).toContain("checked 2 processes");
});

test("a missing command is named", () => {
  expect(vkpool(["run", "--", "no-such-program"])).toMatchObject({
    status: 2,
    stderr: "vkpool: cannot start no-such-program: command not found\n",
  });
});

test("lists of paths are parted by semicolons, and keep their drive letters", () => {
  const rule = (name: string): string => {
    const handler = `vkCreateCommandPool(_call, report) { report({ message: "seen" }); }`;
    writeFileSync(
      inProject(`${name}.ts`),
      `export default { name: "${name}", summary: "", help: "", severity: "error", ${handler} };`,
    );
    return there(`${name}.ts`);
  };
  const { stderr } = act("start", { VK_VKPOOL_VALIDATION_RULES: `${rule("one")};${rule("two")}` });
  expect(rulesBroken(stderr)).toEqual(["one", "two"]);

  const shown = vkpool(
    ["run", "--", "cmd", "/c", "echo %VK_ADD_LAYER_PATH% %VK_INSTANCE_LAYERS%"],
    {
      environment: {
        VK_ADD_LAYER_PATH: "C:\\one;D:\\two",
        VK_INSTANCE_LAYERS: "VK_LAYER_A;VK_LAYER_B",
      },
    },
  );
  expect(shown.stdout).toContain(
    `VkLayer_vkpool.json;C:\\one;D:\\two ${VKPOOL_LAYER};VK_LAYER_A;VK_LAYER_B`,
  );
});

test("a program that dies leaves a whole report, with the fault's name", () => {
  vkpool(["run", "--report", "json=crash.json", "--", "habits", "start", "mistake", "crash"]);
  expect(readReport("crash.json")).toMatchObject({
    problems: [],
    runs: [{ status: 0xc0000005 }],
    crashes: [
      {
        program: "habits.exe",
        signal: "STATUS_ACCESS_VIOLATION",
        suspects: [{ call: { command: "vkEndCommandBuffer" } }],
      },
    ],
  });
});

test("Ctrl-C ends the program, and spares the checker and the report", () => {
  const inConsole = buildProgram("console", [join(__dirname, "programs/console.c")]);
  const line =
    "node node_modules/vkpool/dist/cli.js run --report json=ctrl-c.json -- habits start mistake ctrl-c";
  expect(machine.run(inConsole, [line]).stdout).toBe("status 130\n");
  expect(readReport("ctrl-c.json")).toMatchObject({
    problems: [],
    findings: [{ rule: "not-recording" }],
  });
});

test("doctor and run say that a 32-bit program cannot be checked", () => {
  writeFileSync(
    inProject("narrow.c"),
    'const char name[] = "vulkan-1.dll"; int start(void) { return name[0]; }',
  );
  compile({
    output: inProject("narrow.exe"),
    sources: [inProject("narrow.c")],
    flags: [
      "--target=i686-w64-mingw32",
      "-fuse-ld=lld",
      "-nostdlib",
      "-Wl,-e,_start",
      "-Wno-unused-command-line-argument",
    ],
    compiler: toolchainFor("windows-x64").compiler,
  });
  // This Wine starts no 32-bit program, so the command only names it.
  expect(vkpool(["run", "--", "cmd", "/c", "rem narrow.exe"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("narrow.exe was not checked: it is a 32-bit program"),
  });
  expect(vkpool(["doctor", "narrow"]).stdout).toContain(
    "FAIL  program: narrow is a 32-bit program",
  );
});

describe("the registry", () => {
  const reg = (...args: string[]): string => machine.run("reg", args).stdout;

  test("install registers the layer and its Node, and uninstall undoes that", () => {
    const environment = { VK_INSTANCE_LAYERS: VKPOOL_LAYER, WINEPATH: "" };
    const mistakes = () =>
      rulesBroken(machine.run(habits(), ["start", "mistake"], { environment }).stderr);
    try {
      expect(vkpool(["install"]).status).toBe(0);
      expect(mistakes()).toEqual(["not-recording"]);
      const manifest = machine.pathOf(inPackage("manifest/windows-x64/VkLayer_vkpool.json"));
      expect(vkpool(["doctor"])).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`ok    installation: ${manifest}`),
      });
    } finally {
      expect(vkpool(["uninstall"]).stdout).toMatch(/^Removed /);
    }
    expect(mistakes()).toEqual([]);
  });

  test("the settings file that it lists is read, unless it is switched off", () => {
    const key = "HKCU\\Software\\Khronos\\Vulkan\\Settings";
    const text = "\ufeffvkpool_validation.log_filename = stdout\r\n";
    writeFileSync(inProject("vkconfig.txt"), Buffer.from(text, "utf16le"));
    const list = (value: string) =>
      reg("add", key, "/v", there("vkconfig.txt"), "/t", "REG_DWORD", "/d", value, "/f");
    try {
      list("0");
      expect(rulesBroken(act("start mistake").stdout)).toEqual(["not-recording"]);
      list("1");
      expect(rulesBroken(act("start mistake").stderr)).toEqual(["not-recording"]);
    } finally {
      reg("delete", key, "/f");
    }
  });
});
