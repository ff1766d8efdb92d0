import { existsSync, readdirSync } from "node:fs";
import { machine } from "node:os";
import { join } from "node:path";

const DRIVERS = "/usr/share/vulkan/icd.d";

/** The path of the manifest of Mesa's software driver. */
export function lavapipe(): string {
  const names = existsSync(DRIVERS) ? readdirSync(DRIVERS) : [];
  const name = [`lvp_icd.${machine()}.json`, "lvp_icd.json"].find((wanted) =>
    names.includes(wanted),
  );
  if (name === undefined)
    throw new Error("lavapipe is not installed (Debian: mesa-vulkan-drivers)");
  return join(DRIVERS, name);
}

/** Variables that make the loader use lavapipe, whatever GPU the machine has. */
export function lavapipeEnvironment(): Record<string, string> {
  const manifest = lavapipe();
  // Mesa's device-select layer has nothing to choose from, and complains where there is no display.
  return { VK_ICD_FILENAMES: manifest, VK_DRIVER_FILES: manifest, NODEVICE_SELECT: "1" };
}
