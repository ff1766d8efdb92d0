// Windows, under Wine, in a prefix of the tests' own.
import { execFileSync, spawnSync } from "node:child_process";
import {
  closeSync,
  copyFileSync,
  existsSync,
  mkdtempSync,
  openSync,
  readFileSync,
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";
import { BUILD } from "../../../scripts/paths";
import { driverVariable, installDriver } from "../driver";
import { HANG_GUARD_MS, projectFolder, type Machine } from "../machine";
import { buildLoader, buildNoAdapters } from "./loader";

const FOLDER = join(BUILD, "foreign/windows");
const PREFIX = join(FOLDER, "prefix");
export const NODE = join(FOLDER, "node/node.exe");

const wineEnvironment = (): NodeJS.ProcessEnv => ({
  PATH: process.env.PATH,
  HOME: FOLDER,
  LANG: "C.UTF-8",
  WINEPREFIX: PREFIX,
  WINEDEBUG: "-all",
  // No offers to download Mono or Gecko, no menu entries, and no dialog after a crash.
  WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;vulkan-1,dxgi=n",
  WINEPATH: WINE.pathOf(dirname(NODE)),
});

const quietly = (program: string, ...args: string[]): unknown =>
  execFileSync(program, args, { env: wineEnvironment(), stdio: "ignore" });

/** It fails if the prefix has no server, which is as good. */
const stopServer = (): unknown => spawnSync("wineserver", ["-k"], { env: wineEnvironment() });

/** Wine hides this machine's VK_* variables, and hands on these in their place. */
const forWine = (environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(
    Object.entries(environment).map(([name, value]) => [name.replace(/^VK_/i, "WINEVK_"), value]),
  );

export const WINE: Machine = {
  system: "windows-x64",
  folder: FOLDER,
  driverLibrary: join(FOLDER, "test_driver.dll"),
  programEnding: ".exe",
  setUp() {
    const ready = join(PREFIX, "ready");
    if (!existsSync(ready)) {
      // Node refuses to start on the Windows 7 that Wine claims to be.
      quietly("wine", "winecfg", "-v", "win10");
      writeFileSync(ready, "");
    }
    stopServer();
    for (const library of [buildLoader(FOLDER), buildNoAdapters(FOLDER)])
      copyFileSync(library, join(PREFIX, "drive_c/windows/system32", basename(library)));
    installDriver(WINE, []);
    // Otherwise Wine would boot for each program.
    quietly("wineserver", "-p");
    quietly("wine", "cmd", "/c", "exit");
  },
  tearDown: () => void stopServer(),
  loaderFlags: () => [join(FOLDER, "vulkan-1.dll")],
  pathOf: (path) => `Z:${path.replaceAll("/", "\\")}`,
  commandFor: (program) => [WINE.pathOf(program)],
  run(program, args, { environment, input = "" } = {}) {
    // Files, since Node crashes there on a Unix pipe.
    const streams = mkdtempSync(join(projectFolder(), "streams-"));
    const paths = ["in", "out", "err"].map((name) => join(streams, name));
    writeFileSync(paths[0], input);
    const stdio = paths.map((path, index) => openSync(path, index === 0 ? "r" : "a"));
    const { status, signal } = spawnSync("wine", [program, ...args], {
      cwd: projectFolder(),
      env: { ...wineEnvironment(), ...forWine({ ...driverVariable(WINE), ...environment }) },
      stdio,
      timeout: HANG_GUARD_MS,
    });
    stdio.forEach((descriptor) => closeSync(descriptor));
    const [, stdout, stderr] = paths.map((path) =>
      readFileSync(path, "utf8").replaceAll("\r\n", "\n"),
    );
    return { stdout, stderr, status, signal };
  },
  runNode: (args, start) => WINE.run(NODE, args, start),
};
