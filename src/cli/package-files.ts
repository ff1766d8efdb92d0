// Where the package's layer is. This runs as dist/cli.js.
import { join, resolve } from "node:path";

export const LIBRARY_NAME = "libVkLayer_vkpool.so";
export const MANIFEST_NAME = "VkLayer_vkpool.json";
export const LIBRARY = join(__dirname, LIBRARY_NAME);
export const MANIFEST_FOLDER = resolve(__dirname, "../manifest");
export const MANIFEST = join(MANIFEST_FOLDER, MANIFEST_NAME);
