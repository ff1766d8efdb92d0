// The programs and drivers that tests run, and the environment they run in.
import { execFileSync } from "node:child_process";
import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compile, filesIn } from "../../scripts/compile";
import { lavapipe } from "../../scripts/lavapipe";
import { BUILD, ROOT } from "../../scripts/paths";
import { link, toolchainFor } from "../../scripts/toolchains";
import { THIS_SYSTEM, type SystemName } from "../../src/system/package-files";
import { driverCommands } from "../driver/generate";
import { puppetCommands } from "./command-sources";

export const VKPOOL_LAYER = "VK_LAYER_VKPOOL_validation";
export const KHRONOS_LAYER = "VK_LAYER_KHRONOS_validation";

const OUTPUT = join(BUILD, "test");

export function once(make: () => string): () => string {
  let made: string | undefined;
  return () => (made ??= make());
}

/** Test files run in parallel, so none may see a half-written file. */
function writeWhole(name: string, content: string): string {
  const path = join(OUTPUT, name);
  mkdirSync(OUTPUT, { recursive: true });
  writeFileSync(`${path}.${process.pid}`, content);
  renameSync(`${path}.${process.pid}`, path);
  return path;
}

/** Builds a folder of test/ for `system`. Of its `system` folder, only that system's file counts. */
function build(
  system: SystemName,
  name: string,
  output: string,
  generated: string[],
  flags: readonly string[],
): string {
  const folder = join(ROOT, "test", name);
  const foreignFile = join(folder, "system", system === "windows-x64" ? "linux.c" : "windows.c");
  const toolchain = toolchainFor(system);
  return compile({
    output,
    sources: [
      ...filesIn(folder, ".c").filter((path) => path !== foreignFile),
      writeWhole(`${name}-commands.c`, generated.join("\n")),
    ],
    headers: ["driver", "puppet"].flatMap((name) => filesIn(join(ROOT, "test", name), ".h")),
    // Vulkan dictates the signatures, so most functions here ignore some parameters.
    flags: ["-g", "-Werror", "-Wno-unused-parameter", `-I${folder}`, ...toolchain.flags, ...flags],
    compiler: toolchain.compiler,
  });
}

export const buildDriver = (system: SystemName, output: string, flags: readonly string[]): string =>
  build(system, "driver", output, driverCommands(), ["-shared", ...flags]);

export const buildPuppet = (system: SystemName, output: string, flags: readonly string[]): string =>
  build(system, "puppet", output, puppetCommands(), flags);

export const testDriverLibrary = once(() =>
  buildDriver(THIS_SYSTEM, join(OUTPUT, "libtest_driver.so"), ["-fPIC", "-fvisibility=hidden"]),
);

export const puppet = once(() =>
  buildPuppet(THIS_SYSTEM, join(OUTPUT, "puppet"), ["-lvulkan", "-ldl"]),
);

/** The path of the test driver's manifest. */
export const testDriver = once(() => {
  const ICD = { library_path: testDriverLibrary(), api_version: "1.3.239" };
  return writeWhole("test_driver.json", JSON.stringify({ file_format_version: "1.0.0", ICD }));
});

export { lavapipe };

/**
 * A PATH on which GNU's symboliser comes first. Each new call site of a finding starts one, and
 * LLVM's takes five times as long.
 */
export const pathWithQuickSymboliser = once(() => {
  const folder = join(OUTPUT, "symboliser");
  mkdirSync(folder, { recursive: true });
  const tool = execFileSync("sh", ["-c", "command -v addr2line"], { encoding: "utf8" });
  link(tool.trim(), join(folder, "addr2line"));
  return `${folder}:${layerEnvironment(testDriver()).PATH}`;
});

/**
 * A whole environment for a Vulkan program on `driver`, with the layer enabled and none of this
 * machine's settings. VKPOOL_TEST_MANIFEST_DIR and VKPOOL_TEST_PRELOAD choose another build of the
 * shim, such as one with sanitizers.
 */
export function layerEnvironment(
  driver: string = lavapipe(),
  extra: NodeJS.ProcessEnv = {},
): NodeJS.ProcessEnv {
  const home = join(OUTPUT, "home");
  mkdirSync(home, { recursive: true });
  const { VKPOOL_TEST_MANIFEST_DIR, VKPOOL_TEST_PRELOAD, PATH } = process.env;
  const passedOn = Object.entries(process.env).filter(([name]) =>
    /^(\w+SAN_OPTIONS|LD_LIBRARY_PATH|TMPDIR)$/.test(name),
  );
  return {
    ...Object.fromEntries(passedOn),
    PATH: `${dirname(process.execPath)}:${PATH}`,
    HOME: home,
    XDG_CONFIG_HOME: home,
    XDG_DATA_HOME: home,
    XDG_CACHE_HOME: home,
    XDG_RUNTIME_DIR: home,
    NODEVICE_SELECT: "1",
    VK_ICD_FILENAMES: driver,
    VK_ADD_LAYER_PATH: VKPOOL_TEST_MANIFEST_DIR ?? join(ROOT, "manifest"),
    VK_INSTANCE_LAYERS: VKPOOL_LAYER,
    ...(VKPOOL_TEST_PRELOAD ? { LD_PRELOAD: VKPOOL_TEST_PRELOAD } : {}),
    ...extra,
  };
}
