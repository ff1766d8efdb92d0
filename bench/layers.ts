// The layers that a workload can run under.
import type { KhronosLayer } from "../scripts/khronos-layers";
import { KHRONOS_LAYER, layerEnvironment } from "../test/harness/programs";
import type { Workload } from "./workloads";

export type Layer = "none" | "vkpool" | KhronosLayer;

export const layerName = (layer: Layer): string =>
  typeof layer === "string" ? layer : `Khronos ${layer.version}`;

export function environment({ driver }: Pick<Workload, "driver">, layer: Layer): NodeJS.ProcessEnv {
  if (layer === "vkpool") return layerEnvironment(driver);
  // A sanitizer that is preloaded for the shim has no business in the others.
  const withoutVkpool = layerEnvironment(driver, { VK_INSTANCE_LAYERS: "", LD_PRELOAD: "" });
  if (layer === "none") return withoutVkpool;
  return {
    ...withoutVkpool,
    ...layer.environment,
    VK_LAYER_PATH: layer.folder,
    VK_INSTANCE_LAYERS: KHRONOS_LAYER,
  };
}
