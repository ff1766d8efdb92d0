// Builds the tests' own layers, and reads what the one that counts calls leaves.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { BUILD } from "../../../scripts/paths";

/** For the layer in `name`.c. Returns the layer's name. */
export function writeLayerManifest(folder: string, name: string, flags: string[] = []): string {
  const layer = {
    name: `VK_LAYER_TEST_${name}`,
    type: "GLOBAL",
    library_path: compile({
      output: join(BUILD, `test/libVkLayer_${name}.so`),
      sources: [`${name}.c`, "passthrough.c"].map((file) => join(__dirname, file)),
      headers: [join(__dirname, "passthrough.h")],
      flags: ["-Werror", "-shared", "-fPIC", ...flags],
    }),
    api_version: "1.3.239",
    implementation_version: "1",
    description: "For tests",
  };
  const manifest = { file_format_version: "1.1.0", layer };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(manifest));
  return layer.name;
}

/** The calls of the commands that match, in all processes. */
export function countCalls(file: string, commands: RegExp): number {
  return readFileSync(file, "utf8")
    .split("\n")
    .map((line) => line.split(" "))
    .filter(([command]) => commands.test(command))
    .reduce((sum, [, count]) => sum + Number(count), 0);
}
