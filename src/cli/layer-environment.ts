// Where the package's layer is, and the variables that enable it.
import { join, resolve } from "node:path";
import { RUN_DIRECTORY_VARIABLE } from "../report/run-marks";
import { LAYER_NAME, variableFor } from "../settings/entry";
import { UsageError } from "./terminal";

// This runs as dist/cli.js.
export const LIBRARY_NAME = "libVkLayer_vkpool.so";
export const MANIFEST_NAME = "VkLayer_vkpool.json";
export const LIBRARY = join(__dirname, LIBRARY_NAME);
export const MANIFEST_FOLDER = resolve(__dirname, "../manifest");
export const MANIFEST = join(MANIFEST_FOLDER, MANIFEST_NAME);

function withItem(list: string | undefined, item: string): string {
  const items = (list ?? "").split(":").filter(Boolean);
  return (items.includes(item) ? items : [item, ...items]).join(":");
}

/** `base` with the layer enabled beside those that it already names. */
export function layerEnvironment(base: NodeJS.ProcessEnv, runFolder: string): NodeJS.ProcessEnv {
  if (MANIFEST_FOLDER.includes(":")) {
    throw new UsageError(
      `the loader cannot search ${MANIFEST_FOLDER}; move vkpool to a path without ":"`,
    );
  }
  // VK_LAYER_PATH makes the loader ignore VK_ADD_LAYER_PATH.
  const search = base.VK_LAYER_PATH === undefined ? "VK_ADD_LAYER_PATH" : "VK_LAYER_PATH";
  const nodeVariable = variableFor("node_path");
  return {
    ...base,
    [search]: withItem(base[search], MANIFEST_FOLDER),
    VK_INSTANCE_LAYERS: withItem(base.VK_INSTANCE_LAYERS, LAYER_NAME),
    [nodeVariable]: base[nodeVariable] || process.execPath,
    [RUN_DIRECTORY_VARIABLE]: runFolder,
  };
}
