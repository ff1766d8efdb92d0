// The compiler for each system, on a Linux machine.
import { execFileSync } from "node:child_process";
import { mkdirSync, readlinkSync, rmSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { THIS_SYSTEM, type SystemName } from "../src/system/package-files";
import { BUILD } from "./paths";

export interface Toolchain {
  /** Undefined for this machine's own. */
  readonly compiler: string | undefined;
  readonly flags: readonly string[];
}

export const MINGW_GCC = "x86_64-w64-mingw32-gcc-win32";

/** A folder with Vulkan's headers and none of Linux's. */
export function vulkanHeaders(): string {
  const flags = (process.env.CFLAGS ?? "").split(/\s+/).filter(Boolean);
  const included = execFileSync(process.env.CC ?? "cc", [...flags, "-M", "-xc", "-"], {
    input: "#include <vulkan/vk_platform.h>",
    encoding: "utf8",
  });
  const from = /(\S+)\/vulkan\/vk_platform\.h/.exec(included)?.[1] ?? "/usr/include";
  const folder = join(BUILD, "vulkan-headers");
  mkdirSync(folder, { recursive: true });
  for (const name of ["vulkan", "vk_video"]) link(join(from, name), join(folder, name));
  return folder;
}

/** Tests run in parallel, so a link that is right stays in place. */
export function link(target: string, path: string): void {
  try {
    symlinkSync(target, path);
  } catch {
    if (readlinkSync(path) === target) return;
    rmSync(path);
    symlinkSync(target, path);
  }
}

/** Clang, since GCC only emulates thread-local variables here, and writes no PDB files. */
function windowsToolchain(): Toolchain {
  const runtime = execFileSync(MINGW_GCC, ["-print-libgcc-file-name"], { encoding: "utf8" });
  return {
    compiler: "clang",
    flags: [
      "--target=x86_64-w64-mingw32",
      "-fuse-ld=lld",
      "-static",
      "-D_WIN32_WINNT=0x0A00",
      `-I${vulkanHeaders()}`,
      `-L${dirname(runtime)}`,
    ],
  };
}

export function toolchainFor(system: SystemName): Toolchain {
  if (system === "windows-x64") return windowsToolchain();
  if (system === THIS_SYSTEM) return { compiler: undefined, flags: [] };
  const compiler = system === "linux-arm64" ? "aarch64-linux-gnu-gcc" : "x86_64-linux-gnu-gcc";
  return { compiler, flags: [`-I${vulkanHeaders()}`] };
}
