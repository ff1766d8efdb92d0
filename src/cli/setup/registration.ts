// `vkpool install` and `uninstall` on Windows, where the loader finds layers through the registry.
import { existsSync } from "node:fs";
import { basename, join } from "node:path";
import { LAYER_NAME } from "../../settings/entry";
import { isSameFile, statOf } from "../../settings/program-paths";
import { shortPath } from "../../system/windows/files";
import { isElevated } from "../../system/windows/processes";
import {
  listedFiles,
  readValues,
  removeKey,
  removeValue,
  writeValue,
  type Hive,
} from "../../system/windows/registry";
import { LIBRARY, MANIFEST, MANIFEST_FOLDER, MANIFEST_NAME } from "../package-files";
import { UsageError } from "../terminal";

const LAYERS_KEY = "Software\\Khronos\\Vulkan\\ExplicitLayers";
/** layer/os/windows/places.c reads it. */
const OWN_KEY = "Software\\vkpool";

export const ELEVATION_ADVICE =
  "with an administrator's rights, the loader ignores VK_ADD_LAYER_PATH and the user's own layers; run `vkpool install` with those rights first";

/** The loader of an elevated program reads only the machine's, and only such a program may write there. */
const ownHives = (): Hive[] =>
  isElevated() ? ["HKEY_CURRENT_USER", "HKEY_LOCAL_MACHINE"] : ["HKEY_CURRENT_USER"];

/** The manifests of all layers that a program started from here would find in the registry. */
export function registeredManifests(): string[] {
  const hives: Hive[] = isElevated()
    ? ["HKEY_LOCAL_MACHINE"]
    : ["HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"];
  return hives.flatMap((hive) => listedFiles(hive, LAYERS_KEY));
}

const isVkpools = (path: string): boolean => basename(path) === MANIFEST_NAME;

function isThisPackages(path: string): boolean {
  const stats = statOf(path);
  return stats !== undefined && isSameFile(stats, statOf(MANIFEST));
}

/** The loader reads the registry in the local code page, and then takes the path for UTF-8. */
function manifestInAscii(): string {
  const path = [MANIFEST, join(shortPath(MANIFEST_FOLDER), MANIFEST_NAME)].find((spelling) =>
    /^[ -~]*$/.test(spelling),
  );
  if (path !== undefined) return path;
  throw new UsageError(
    `the loader cannot read ${MANIFEST} from the registry; move vkpool to a path of ASCII letters, or use \`vkpool run\``,
  );
}

export const isRegistered = (): boolean => registeredManifests().some(isThisPackages);

/** Undefined if there is none. `fault` says what is wrong with it. */
export function describeRegistration(): { manifest: string; fault?: string } | undefined {
  const manifests = registeredManifests().filter(isVkpools);
  const manifest = manifests.find((path) => !isThisPackages(path)) ?? manifests[0];
  if (manifest === undefined) return undefined;
  const node = readValues("HKEY_CURRENT_USER", OWN_KEY).get("Node") ?? process.execPath;
  const gone = [manifest, String(node)].find((path) => !existsSync(path));
  if (gone !== undefined) return { manifest, fault: `${gone} is gone` };
  if (isThisPackages(manifest)) return { manifest: MANIFEST };
  return { manifest, fault: `it is another copy of vkpool, ${manifest}` };
}

/** Those of any copy of vkpool. Returns what it has removed. */
function removeEntries(): string[] {
  return ownHives().flatMap((hive) => {
    const paths = [...readValues(hive, LAYERS_KEY).keys()].filter(isVkpools);
    for (const path of paths) removeValue(hive, LAYERS_KEY, path);
    return paths.map((path) => `${path} from ${hive}\\${LAYERS_KEY}`);
  });
}

export function register(): void {
  if (!existsSync(LIBRARY)) throw new UsageError(`${LIBRARY} is missing; reinstall vkpool`);
  const manifest = manifestInAscii();
  removeEntries();
  for (const own of ownHives()) writeValue(own, OWN_KEY, "Node", process.execPath);
  // One entry only, since the loader warns of a layer that it finds twice.
  const hive = isElevated() ? "HKEY_LOCAL_MACHINE" : "HKEY_CURRENT_USER";
  if (!isRegistered()) writeValue(hive, LAYERS_KEY, manifest, 0);
  console.log(`Installed ${MANIFEST} in ${hive}\\${LAYERS_KEY}`);
  console.log(`Enable the layer with VK_INSTANCE_LAYERS=${LAYER_NAME}`);
  console.log("Install again after moving vkpool or Node.");
}

export function unregister(): void {
  const removed = removeEntries();
  for (const hive of ownHives()) removeKey(hive, OWN_KEY);
  for (const entry of removed) console.log(`Removed ${entry}`);
  if (registeredManifests().some(isVkpools))
    throw new UsageError(
      "vkpool is installed for the whole machine; uninstall it as an administrator",
    );
  if (removed.length === 0) console.log("vkpool is not installed for this user.");
}
