// Programs that are not ours, alone under the layer and stacked with each Khronos layer.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { currentKhronosLayer, systemKhronosLayer } from "../../scripts/khronos-layers";
import { DIST, ROOT } from "../../scripts/paths";
import { KHRONOS_LAYER, VKPOOL_LAYER, layerEnvironment } from "../harness/programs";

const OURS = join(ROOT, "manifest");

// Debian 12's vulkaninfo breaks these two rules with or without vkpool.
const VULKANINFO_MISTAKES = /VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-0777[67]/g;

// From the program down. An older loader stacks layers in the order in which it finds them.
const STACKS = [
  ["alone", [VKPOOL_LAYER], [OURS]],
  ...[systemKhronosLayer(), currentKhronosLayer()].flatMap(({ version, folder }) => [
    [`above the Khronos layer ${version}`, [VKPOOL_LAYER, KHRONOS_LAYER], [OURS, folder]],
    [`below the Khronos layer ${version}`, [KHRONOS_LAYER, VKPOOL_LAYER], [folder, OURS]],
  ]),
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
      expect(output.replace(VULKANINFO_MISTAKES, "").match(/(VUID|UNASSIGNED)-.*/g)).toBeNull();
      expect(output).toMatch(/checked 1 process/);
      expect(status).toBe(0);
    },
  );
});
