// `--with-layer`: finding a layer where the loader will look for it.
import { readdirSync } from "node:fs";
import { basename, join } from "node:path";
import type { OtherLayer } from "../../checker/run/marks";
import { decodeText } from "../../settings/decode-text";
import { LAYER_NAME } from "../../settings/entry";
import { editDistance, nearest } from "../../settings/nearest";
import { IS_WINDOWS } from "../../system/paths";
import { dataHome } from "../../system/settings-places";
import { itemsOf } from "./layer-environment";
import { readJsonFile } from "../reports/read-json-file";
import { registeredManifests } from "../setup/registration";
import { UsageError } from "../terminal";

interface Description {
  name?: unknown;
  library_path?: unknown;
}

const KHRONOS_LAYER = "VK_LAYER_KHRONOS_validation";
const TYPO_DISTANCE = 3;

function searchPath(environment: NodeJS.ProcessEnv): string[] {
  const { VK_LAYER_PATH, VK_ADD_LAYER_PATH, HOME = "", XDG_CONFIG_HOME } = environment;
  if (VK_LAYER_PATH !== undefined) return itemsOf(VK_LAYER_PATH);
  if (IS_WINDOWS) return [...itemsOf(VK_ADD_LAYER_PATH), ...registeredManifests()];
  const homes = [
    XDG_CONFIG_HOME || join(HOME, ".config"),
    ...itemsOf(environment.XDG_CONFIG_DIRS || "/etc/xdg"),
    "/usr/local/etc",
    "/etc",
    dataHome(environment) ?? [],
    ...itemsOf(environment.XDG_DATA_DIRS || "/usr/local/share:/usr/share"),
  ];
  const folders = homes.flat().map((home) => join(home, "vulkan/explicit_layer.d"));
  return [...itemsOf(VK_ADD_LAYER_PATH), ...folders];
}

/** The loader skips what it cannot read, too. */
function layersAt(path: string): OtherLayer[] {
  try {
    if (!path.endsWith(".json"))
      return readdirSync(path)
        .filter((name) => name.endsWith(".json"))
        .flatMap((name) => layersAt(join(path, name)));
    const { layer = [], layers = [] } = JSON.parse(decodeText(readJsonFile(path))) as {
      layer?: Description;
      layers?: Description[];
    };
    return [layer, layers]
      .flat()
      .flatMap(({ name, library_path: library }) =>
        typeof name === "string" && typeof library === "string"
          ? { name, library: basename(library) }
          : [],
      );
  } catch {
    return [];
  }
}

function remedyFor(name: string, installed: string[], environment: NodeJS.ProcessEnv): string {
  const meant = nearest(name, installed);
  const isTypo =
    editDistance(name, meant) <= TYPO_DISTANCE || meant.toLowerCase().includes(name.toLowerCase());
  if (meant !== "" && isTypo) return `did you mean ${meant}?`;
  if (environment.VK_LAYER_PATH !== undefined)
    return "VK_LAYER_PATH is set, and hides all layers outside it; add the layer's folder there";
  const source = IS_WINDOWS
    ? "it is in the Vulkan SDK"
    : "Debian and Ubuntu: vulkan-validationlayers";
  const where = name === KHRONOS_LAYER ? ` (${source})` : "";
  return `install it${where}, or add its manifest's folder to VK_ADD_LAYER_PATH`;
}

export function findLayers(names: readonly string[], environment: NodeJS.ProcessEnv): OtherLayer[] {
  const wanted = new Set(names.flatMap((name) => name.split(/[,:;]/)));
  wanted.delete(LAYER_NAME);
  if (wanted.size === 0) return [];
  const installed = searchPath(environment).flatMap(layersAt);
  return [...wanted].map((name) => {
    const layer = installed.find((each) => each.name === name);
    if (layer) return layer;
    const others = installed.map((each) => each.name);
    throw new UsageError(`the layer ${name} is missing; ${remedyFor(name, others, environment)}`);
  });
}
