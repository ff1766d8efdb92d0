// Where a settings file for all of a user's programs lies. layer/os/*/places.c must look there too.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { IS_WINDOWS } from "./paths";
import { listedFiles } from "./windows/registry";

type Environment = Readonly<Record<string, string | undefined>>;

export const SETTINGS_FILE_NAME = "vk_layer_settings.txt";
const SETTINGS_KEY = "Software\\Khronos\\Vulkan\\Settings";

/** `$XDG_DATA_HOME`, or its default. */
export function dataHome(environment: Environment): string | undefined {
  if (environment.XDG_DATA_HOME?.startsWith("/")) return environment.XDG_DATA_HOME;
  return environment.HOME ? join(environment.HOME, ".local/share") : undefined;
}

/** The file that vkconfig writes. It need not exist. */
export function standingSettingsFile(environment: Environment): string | undefined {
  if (IS_WINDOWS) {
    return (["HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER"] as const)
      .flatMap((hive) => listedFiles(hive, SETTINGS_KEY))
      .find((path) => existsSync(path));
  }
  const home = dataHome(environment);
  return home && join(home, "vulkan/settings.d", SETTINGS_FILE_NAME);
}
