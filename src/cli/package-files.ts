// Where the package's layer is. This runs as dist/cli.js.
import { join, resolve } from "node:path";
import { MANIFEST_NAME, OWN_FILES } from "../system/package-files";

export { MANIFEST_NAME };
export const LIBRARY_NAME = OWN_FILES.shim;
export const LIBRARY = join(__dirname, LIBRARY_NAME);
export const MANIFEST_FOLDER = resolve(__dirname, "..", OWN_FILES.manifestFolder);
export const MANIFEST = join(MANIFEST_FOLDER, MANIFEST_NAME);
