// Builds the layer that counts calls, and reads what it leaves.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { BUILD } from "../../../scripts/paths";

export const COUNTER_LAYER = "VK_LAYER_TEST_counter";

export function writeCounterManifest(folder: string): void {
  const layer = {
    name: COUNTER_LAYER,
    type: "GLOBAL",
    library_path: compile({
      output: join(BUILD, "test/libcounter.so"),
      sources: [join(__dirname, "counter.c")],
      flags: ["-Werror", "-shared", "-fPIC"],
    }),
    api_version: "1.3.239",
    implementation_version: "1",
    description: "Counts calls",
  };
  const manifest = { file_format_version: "1.1.0", layer };
  writeFileSync(join(folder, "counter.json"), JSON.stringify(manifest));
}

/** The calls of the commands that match, in all processes. */
export function countCalls(file: string, commands: RegExp): number {
  return readFileSync(file, "utf8")
    .split("\n")
    .map((line) => line.split(" "))
    .filter(([command]) => commands.test(command))
    .reduce((sum, [, count]) => sum + Number(count), 0);
}
