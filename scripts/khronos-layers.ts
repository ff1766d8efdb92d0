// The two builds of the Khronos layer that vkpool is compared with.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "./compile";
import { BUILD } from "./paths";

export interface KhronosLayer {
  /** As the library itself reports it. */
  version: string;
  /** Holds its manifest. */
  folder: string;
}

interface Manifest {
  layer: { library_path: string; api_version: string };
}

const MANIFEST = "VkLayer_khronos_validation.json";
const SYSTEM_FOLDER = "/usr/share/vulkan/explicit_layer.d";
const CHROMIUM_LIBRARY = "/usr/lib/chromium/libVkLayer_khronos_validation.so";

function versionOf(library: string): string {
  const program = compile({
    output: join(BUILD, "khronos/layer-version"),
    sources: [join(__dirname, "layer-version.c")],
    flags: ["-ldl"],
  });
  return execFileSync(program, [library], { encoding: "utf8" });
}

function systemManifest(): Manifest {
  const path = join(SYSTEM_FOLDER, MANIFEST);
  if (!existsSync(path))
    throw new Error("the Khronos layer is not installed (Debian: vulkan-validationlayers)");
  return JSON.parse(readFileSync(path, "utf8")) as Manifest;
}

/** The distribution's own package, which may be years old. */
export function systemKhronosLayer(): KhronosLayer {
  return { version: versionOf(systemManifest().layer.library_path), folder: SYSTEM_FOLDER };
}

/** The one that comes with Debian's Chromium, or the library that VKPOOL_TEST_KHRONOS_LIBRARY names. */
export function currentKhronosLayer(): KhronosLayer {
  const library = process.env.VKPOOL_TEST_KHRONOS_LIBRARY ?? CHROMIUM_LIBRARY;
  if (!existsSync(library)) {
    throw new Error(
      `the current Khronos layer is not at ${library}: install Debian's chromium-common, ` +
        "or set VKPOOL_TEST_KHRONOS_LIBRARY to the layer's library in a Vulkan SDK",
    );
  }
  const version = versionOf(library);
  // Chromium ships no manifest. The system's serves, for the extensions that it lists.
  const manifest = systemManifest();
  Object.assign(manifest.layer, { library_path: library, api_version: version });
  const folder = join(BUILD, "khronos", version);
  mkdirSync(folder, { recursive: true });
  // Test files run in parallel, so none may see a half-written file.
  const temporary = join(folder, String(process.pid));
  writeFileSync(temporary, JSON.stringify(manifest));
  renameSync(temporary, join(folder, MANIFEST));
  return { version, folder };
}
