// Programs that are not ours, alone under the layer and stacked with the Khronos layer.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { DIST, ROOT } from "../../scripts/paths";
import { KHRONOS_LAYER, VKPOOL_LAYER, layerEnvironment } from "../harness/programs";

const OURS = join(ROOT, "manifest");
const SYSTEM = "/usr/share/vulkan/explicit_layer.d";

// From the program down. An older loader stacks layers in the order in which it finds them.
const STACKS = [
  ["alone", [VKPOOL_LAYER], [OURS]],
  ["above the Khronos layer", [VKPOOL_LAYER, KHRONOS_LAYER], [OURS, SYSTEM]],
  ["below the Khronos layer", [KHRONOS_LAYER, VKPOOL_LAYER], [SYSTEM, OURS]],
];

describe.each(STACKS)("%s", (_stack, layers, folders) => {
  test.each([["vulkaninfo"], ["vkcube", "--c", "100"]].map((command) => [command]))(
    "%s has no finding",
    (command) => {
      const env = layerEnvironment(undefined, {
        VK_LAYER_PATH: folders.join(":"),
        VK_INSTANCE_LAYERS: layers.join(":"),
        VK_LOADER_DEBUG: "layer",
      });
      const run = [
        process.execPath,
        join(DIST, "cli.js"),
        "run",
        "--fail-on",
        "warning",
        "--",
        ...command,
      ];
      const { status, stdout, stderr } = spawnSync("xvfb-run", ["-a", ...run], {
        env,
        encoding: "utf8",
        maxBuffer: 1 << 28,
      });
      const output = stdout + stderr;
      const [, chain] = output.split("vkCreateInstance layer callstack");
      expect(chain.match(/VK_LAYER_\w+_validation/g).slice(0, layers.length)).toEqual(layers);
      // The Khronos layer would also report a call of ours that is not valid.
      expect(output).not.toMatch(/VUID-|UNASSIGNED-/);
      expect(output).toMatch(/checked 1 process/);
      expect(status).toBe(0);
    },
  );
});
