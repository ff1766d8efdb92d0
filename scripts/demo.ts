// Runs examples/faulty.c on lavapipe under the layer.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { compile } from "./compile";
import { lavapipeEnvironment } from "./lavapipe";
import { BUILD, ROOT } from "./paths";

const program = compile({
  output: join(BUILD, "faulty"),
  sources: [join(ROOT, "examples/faulty.c")],
  flags: ["-g", "-lvulkan"],
});
const layer = {
  VK_ADD_LAYER_PATH: join(ROOT, "manifest"),
  VK_INSTANCE_LAYERS: "VK_LAYER_VKPOOL_validation",
};

console.log(
  `$ VK_ADD_LAYER_PATH=$PWD/manifest VK_INSTANCE_LAYERS=${layer.VK_INSTANCE_LAYERS} build/faulty\n`,
);
const { status } = spawnSync(program, {
  cwd: ROOT,
  stdio: "inherit",
  env: { ...process.env, ...lavapipeEnvironment(), ...layer },
});
process.exitCode = status ?? 1;
