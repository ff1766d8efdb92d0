// The variables that enable the layer.
import { delimiter, dirname, join } from "node:path";
import { LISTEN_VARIABLE, RUN_DIRECTORY_VARIABLE, type OtherLayer } from "../../checker/run/marks";
import { LAYER_NAME, variableFor } from "../../settings/entry";
import { isSameFile, statOf } from "../../settings/program-paths";
import { IS_WINDOWS } from "../../system/paths";
import { currentInstallation } from "../setup/install";
import { MANIFEST, MANIFEST_FOLDER, MANIFEST_NAME } from "../package-files";
import { isRegistered } from "../setup/registration";
import { UsageError } from "../terminal";

// Past its limit, the Khronos layer would hide a new caller behind the repeats of a known one.
const KHRONOS_LIMIT = "VK_KHRONOS_VALIDATION_DUPLICATE_MESSAGE_LIMIT";

export const itemsOf = (list: string | undefined): string[] =>
  (list ?? "").split(delimiter).filter(Boolean);

/**
 * A loader warns of a layer that it finds twice, but searches a folder only once. So an
 * installation of this very package is named in its place.
 */
function manifestFolder(): string {
  const installed = currentInstallation()?.manifest;
  const folder = installed && !installed.includes(delimiter) ? dirname(installed) : MANIFEST_FOLDER;
  if (folder.includes(delimiter))
    throw new UsageError(
      `the loader cannot search ${folder}; move vkpool to a path without "${delimiter}"`,
    );
  return folder;
}

export function leadsToManifest(path: string): boolean {
  const stats = statOf(path);
  const places = [MANIFEST, MANIFEST_FOLDER, manifestFolder()];
  return stats !== undefined && places.some((place) => isSameFile(stats, statOf(place)));
}

function searchVariable(base: NodeJS.ProcessEnv, mustLead: boolean): NodeJS.ProcessEnv {
  // VK_LAYER_PATH makes the loader ignore VK_ADD_LAYER_PATH, and the installed layers.
  const name = base.VK_LAYER_PATH === undefined ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH";
  const given = itemsOf(base[name]);
  const items = given.filter((folder) => !leadsToManifest(folder));
  const isFoundAnyway = IS_WINDOWS && name === "VK_ADD_LAYER_PATH" && isRegistered();
  // On Windows the loader can open a file whose path goes beyond ASCII, but cannot list such a folder.
  const ours = IS_WINDOWS ? join(manifestFolder(), MANIFEST_NAME) : manifestFolder();
  const place = mustLead ? 0 : Math.max(0, given.findIndex(leadsToManifest));
  if (!isFoundAnyway) items.splice(place, 0, ours);
  return { [name]: items.join(delimiter) || undefined };
}

/**
 * `base` with the layer enabled beside those that it already names. Only the `layers` below it can
 * be heard. An older loader stacks them as it finds them, and a newer one as they are listed.
 */
export function layerEnvironment(
  base: NodeJS.ProcessEnv,
  runFolder: string,
  layers: readonly OtherLayer[] = [],
): NodeJS.ProcessEnv {
  const named = itemsOf(base.VK_INSTANCE_LAYERS);
  const keepsOrder = layers.length === 0 && named.includes(LAYER_NAME);
  const enabled = keepsOrder ? named : [LAYER_NAME, ...named, ...layers.map(({ name }) => name)];
  const nodeVariable = variableFor("node_path");
  return {
    ...(layers.length > 0 && { [KHRONOS_LIMIT]: "0" }),
    ...base,
    ...searchVariable(base, layers.length > 0),
    VK_INSTANCE_LAYERS: [...new Set(enabled)].join(delimiter),
    [nodeVariable]: base[nodeVariable] || process.execPath,
    [RUN_DIRECTORY_VARIABLE]: runFolder,
    [LISTEN_VARIABLE]: layers.length > 0 ? "1" : undefined,
  };
}
