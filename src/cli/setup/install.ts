// `vkpool install` and `uninstall`: registers the layer with the loader, for this user.
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  rmSync,
  rmdirSync,
  symlinkSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { LAYER_NAME } from "../../settings/entry";
import { isSameFile, statOf } from "../../settings/program-paths";
import { dataHome } from "../../system/settings-places";
import { LIBRARY, LIBRARY_NAME, MANIFEST, MANIFEST_NAME } from "../package-files";
import { writeWhole } from "../reports/report-files";
import { UsageError } from "../terminal";

export interface Installation {
  manifest: string;
  library: string;
  /** The shim looks for Node beside the path that it was loaded by. */
  node: string;
}

export function installationPaths(): Installation | undefined {
  const home = dataHome(process.env);
  if (home === undefined) return undefined;
  return {
    manifest: join(home, "vulkan/explicit_layer.d", MANIFEST_NAME),
    library: join(home, "vkpool", LIBRARY_NAME),
    node: join(home, "vkpool/node"),
  };
}

function requirePaths(): Installation {
  const paths = installationPaths();
  if (!paths) throw new UsageError("neither HOME nor XDG_DATA_HOME is set");
  return paths;
}

function link(target: string, path: string): void {
  mkdirSync(dirname(path), { recursive: true });
  rmSync(path, { force: true });
  symlinkSync(target, path);
}

function manifestFor({ library }: Installation): string {
  const manifest = JSON.parse(readFileSync(MANIFEST, "utf8")) as {
    layer: { library_path: string };
  };
  manifest.layer.library_path = library;
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** Undefined unless this very package is installed, and has not been upgraded since. */
export function currentInstallation(): Installation | undefined {
  const paths = installationPaths();
  const library = paths && statOf(paths.library);
  if (!library || !isSameFile(library, statOf(LIBRARY)) || !existsSync(paths.manifest))
    return undefined;
  return readFileSync(paths.manifest, "utf8") === manifestFor(paths) ? paths : undefined;
}

export function install(): void {
  const paths = requirePaths();
  if (!existsSync(LIBRARY)) throw new UsageError(`${LIBRARY} is missing; reinstall vkpool`);
  link(LIBRARY, paths.library);
  link(process.execPath, paths.node);
  mkdirSync(dirname(paths.manifest), { recursive: true });
  writeWhole(paths.manifest, manifestFor(paths));
  console.log(`Installed ${paths.manifest}`);
  console.log(`Enable the layer with VK_INSTANCE_LAYERS=${LAYER_NAME}`);
  console.log("Install again after moving or upgrading vkpool, or moving Node.");
}

export function uninstall(): void {
  const { manifest, library, node } = requirePaths();
  const wasInstalled = existsSync(manifest);
  for (const path of [manifest, library, node]) rmSync(path, { force: true });
  const folder = dirname(library);
  if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  console.log(wasInstalled ? `Removed ${manifest}` : "vkpool is not installed for this user.");
}
