import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildDriver } from "../harness/programs";
import type { Machine } from "./machine";

const manifestOf = (machine: Machine): string => join(machine.folder, "test_driver.json");

export function installDriver(machine: Machine, flags: readonly string[]): void {
  const library = buildDriver(machine.system, machine.driverLibrary, flags);
  const ICD = { library_path: machine.pathOf(library), api_version: "1.3.239" };
  writeFileSync(manifestOf(machine), JSON.stringify({ file_format_version: "1.0.0", ICD }));
}

export const driverVariable = (machine: Machine): NodeJS.ProcessEnv => ({
  VK_ICD_FILENAMES: machine.pathOf(manifestOf(machine)),
});
