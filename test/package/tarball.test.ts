// The package as a user gets it: packed, and unpacked somewhere else.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync, readdirSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { dependencies } from "../../package.json";
import { compile } from "../../scripts/compile";
import { tooNewSymbols } from "../../scripts/old-glibc";
import { ROOT } from "../../scripts/paths";
import { OWN_FILES } from "../../src/system/package-files";
import { scratchFolder } from "../cli/scratch";
import { layerEnvironment } from "../harness/programs";
import { unpackPackage } from "./unpack";

const project = join(scratchFolder(), "my project");
const installed = join(project, "node_modules/vkpool");
const program = join(project, "faulty");

const inProject = (command, args, extra = {}) =>
  spawnSync(command, args, {
    cwd: project,
    encoding: "utf8",
    env: { ...layerEnvironment(), VK_ADD_LAYER_PATH: undefined, ...extra },
  });

beforeAll(() => {
  unpackPackage(installed);
  // Only what the package declares, and no registry needed.
  for (const name of Object.keys(dependencies))
    symlinkSync(join(ROOT, "node_modules", name), join(project, "node_modules", name));
  compile({
    output: program,
    sources: [join(ROOT, "examples/faulty.c")],
    flags: ["-g", "-lvulkan"],
  });
});

test("a relative VK_ADD_LAYER_PATH into a folder with a space finds a working layer", () => {
  const { status, stderr } = inProject(program, [], {
    VK_ADD_LAYER_PATH: "node_modules/vkpool/manifest",
  });
  expect(stderr.match(/^error\[[\w-]+/gm)).toEqual([
    "error[protected-pool-needs-feature",
    "error[begin-while-pending",
    "error[pool-outlives-device",
  ]);
  expect(status).toBe(0);
});

test("the rule and the test in the docs type-check, pass and fire", () => {
  const page = ["writing-rules.md", "testing-rules.md"]
    .map((name) => readFileSync(join(ROOT, "docs", name), "utf8"))
    .join("\n");
  const files = [...page.matchAll(/```ts\n(\/\/ (\S+)\n[^]*?)```/g)].map(([, code, name]) => {
    writeFileSync(join(project, name), code);
    return name;
  });
  expect(files).toEqual(["house-rules.ts", "house-rules.test.ts"]);

  const types = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
  const checked = inProject(join(ROOT, "node_modules/.bin/tsc"), [
    "--noEmit",
    "--strict",
    "--module",
    "node16",
    ...types,
    ...files,
  ]);
  expect([checked.stdout, checked.status]).toEqual(["", 0]);
  const [, command] = /^node (.*--test.*)$/m.exec(page);
  expect(inProject(process.execPath, command.split(" "))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("pass 1"),
    stderr: "",
  });
  const { stderr } = inProject(join(installed, "dist/cli.js"), [
    "run",
    "--rules",
    "house-rules.ts",
    "--",
    program,
  ]);
  expect(stderr).toContain("warning[no-empty-buffers]");
});

test("the shim links to the C library alone, exports one function, and holds no VUID", () => {
  const shim = join(installed, "dist/libVkLayer_vkpool.so");
  const needed = execFileSync("readelf", ["-d", shim], { encoding: "utf8" }).match(
    /(?<=Shared library: \[)[^\]]+/g,
  );
  expect(needed.filter((name) => !name.startsWith("ld-linux"))).toEqual([
    "libpthread.so.0",
    "libc.so.6",
  ]);
  expect(execFileSync("nm", ["-D", "--defined-only", "-j", shim], { encoding: "utf8" })).toBe(
    "vkNegotiateLoaderLayerInterfaceVersion\n",
  );
  expect(readFileSync(shim).includes("VUID")).toBe(false);
});

test.each([OWN_FILES.shim, OWN_FILES.checkerEnd])("%s needs no glibc after 2.28", (name) => {
  expect(tooNewSymbols(join(installed, "dist", name))).toEqual([]);
  expect(tooNewSymbols(program)).toContain("__libc_start_main@GLIBC_2.34");
});

test("no file names the folder that it was built in", () => {
  const files = readdirSync(installed, { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  const guilty = files.filter(({ parentPath, name }) =>
    readFileSync(join(parentPath, name)).includes(`${ROOT}/`),
  );
  expect(guilty.map(({ name }) => name)).toEqual([]);
});
