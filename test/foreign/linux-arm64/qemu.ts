// Linux on arm64, under qemu-user. The kernel is not told of qemu, so each start names it.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../../scripts/paths";
import { driverVariable, installDriver } from "../driver";
import { HANG_GUARD_MS, projectFolder, type Machine } from "../machine";

const FOLDER = join(BUILD, "foreign/arm64");
const SYSTEM_ROOT = join(FOLDER, "system");
const NODE = join(SYSTEM_ROOT, "usr/bin/node");
const NODE_SCRIPT = join(FOLDER, "bin/node");
const PRELOAD = join(FOLDER, "preload.js");

export const QEMU: Machine = {
  system: "linux-arm64",
  folder: FOLDER,
  driverLibrary: join(FOLDER, "libtest_driver.so"),
  programEnding: "",
  setUp() {
    mkdirSync(join(FOLDER, "bin"), { recursive: true });
    writeFileSync(NODE_SCRIPT, `#!/bin/sh\nexec qemu-aarch64 '${NODE}' "$@"\n`, { mode: 0o755 });
    // The command starts more of its own Node.
    writeFileSync(PRELOAD, `process.execPath = ${JSON.stringify(NODE_SCRIPT)};\n`);
    installDriver(QEMU, ["-fPIC", "-fvisibility=hidden"]);
  },
  tearDown: () => undefined,
  loaderFlags: () => [
    join(SYSTEM_ROOT, "usr/lib/aarch64-linux-gnu/libvulkan.so.1"),
    // That loader needs a newer glibc than the compiler's.
    "-Wl,--allow-shlib-undefined",
  ],
  pathOf: (path) => path,
  commandFor: (program) => ["qemu-aarch64", program],
  run: (program, args, { environment, input } = {}) =>
    spawnSync("qemu-aarch64", [program, ...args], {
      cwd: projectFolder(),
      env: {
        PATH: `${join(FOLDER, "bin")}:${process.env.PATH}`,
        HOME: projectFolder(),
        QEMU_LD_PREFIX: SYSTEM_ROOT,
        // Emulating pointer authentication would take most of the time.
        QEMU_CPU: "cortex-a72",
        NODEVICE_SELECT: "1",
        // An emulated Node can take longer to start than the usual limit.
        VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: String(HANG_GUARD_MS),
        ...driverVariable(QEMU),
        ...environment,
      },
      input,
      encoding: "utf8",
      maxBuffer: 1 << 29,
      timeout: HANG_GUARD_MS,
    }),
  runNode: (args, start) => QEMU.run(NODE, ["--require", PRELOAD, ...args], start),
};
