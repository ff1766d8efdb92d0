// The two builds of the Khronos layer that vkpool is compared with.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compile } from "./compile";
import { BUILD } from "./paths";

export interface KhronosLayer {
  /** As the library itself reports it. */
  version: string;
  /** Holds its manifest. */
  folder: string;
  /** What a program needs to load it, besides the folder. */
  environment: NodeJS.ProcessEnv;
}

interface Manifest {
  layer: { library_path: string; api_version: string };
}

const MANIFEST = "VkLayer_khronos_validation.json";
const SYSTEM_FOLDER = "/usr/share/vulkan/explicit_layer.d";
/** scripts/setup-khronos.sh fills it. */
const PINNED = join(BUILD, "khronos");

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
  return {
    version: versionOf(systemManifest().layer.library_path),
    folder: SYSTEM_FOLDER,
    environment: {},
  };
}

function pinnedLibrary(variable: string, path: string): string {
  const library = process.env[variable] ?? join(PINNED, path);
  if (existsSync(library)) return library;
  throw new Error(`${library} is missing: run scripts/setup-khronos.sh, or set ${variable}`);
}

/** The pinned loader, or the library that VKPOOL_TEST_LOADER names. */
export const currentLoader = (): string =>
  pinnedLibrary("VKPOOL_TEST_LOADER", "loader/lib/libvulkan.so.1");

/** The pinned layer, or the library that VKPOOL_TEST_KHRONOS_LIBRARY names. */
export function currentKhronosLayer(): KhronosLayer {
  const library = pinnedLibrary(
    "VKPOOL_TEST_KHRONOS_LIBRARY",
    "layer/lib/libVkLayer_khronos_validation.so",
  );
  const version = versionOf(library);
  // A library may come without a manifest. The system's serves, for the extensions that it lists.
  const manifest = systemManifest();
  Object.assign(manifest.layer, { library_path: library, api_version: version });
  const folder = join(PINNED, version);
  mkdirSync(folder, { recursive: true });
  // Test files run in parallel, so none may see a half-written file.
  const temporary = join(folder, String(process.pid));
  writeFileSync(temporary, JSON.stringify(manifest));
  renameSync(temporary, join(folder, MANIFEST));
  // Otherwise a driver could load the system's C++ library first, which is too old for the layer.
  const libraries = [dirname(library), process.env.LD_LIBRARY_PATH].filter(Boolean).join(":");
  return { version, folder, environment: { LD_LIBRARY_PATH: libraries } };
}
