import { posix, win32 } from "node:path";
import { description, version } from "../../package.json";
import { DEFAULT_SETTINGS } from "../../src/settings/defaults";
import { LAYER_NAME, variableFor } from "../../src/settings/entry";
import { SETTING_KEYS, infoOf, type SettingKey } from "../../src/settings/schema";
import { PACKAGE_FILES, type SystemName } from "../../src/system/package-files";

function vkconfigSetting(key: SettingKey): object {
  const { choices, ...info } = infoOf(key);
  const setting = { key, env: variableFor(key), ...info, default: DEFAULT_SETTINGS[key] };
  if (info.type === "LOAD_FILE") return { ...setting, default: "" };
  if (!choices) return setting;
  const spell = (flag: string): string => choices[flag]?.khronos ?? flag;
  return {
    ...setting,
    default: (setting.default as string[]).map(spell),
    flags: Object.entries(choices).map(([flag, choice]) => ({
      key: spell(flag),
      label: flag,
      description: choice.description,
    })),
  };
}

export function manifest(system: SystemName): object {
  const { shim, manifestFolder } = PACKAGE_FILES[system];
  const isWindows = system === "windows-x64";
  const library = posix.relative(manifestFolder, `dist/${shim}`);
  const [major = 0, minor = 0, patch = 0] = version.split(".").map((part) => parseInt(part));
  return {
    file_format_version: "1.2.0",
    layer: {
      name: LAYER_NAME,
      type: "GLOBAL",
      library_path: isWindows ? win32.normalize(library) : library,
      api_version: "1.4.360",
      implementation_version: String((major << 22) | (minor << 12) | patch),
      description,
      platforms: [isWindows ? "WINDOWS" : "LINUX"],
      instance_extensions: [
        { name: "VK_EXT_debug_utils", spec_version: "2" },
        { name: "VK_EXT_debug_report", spec_version: "10" },
        { name: "VK_EXT_layer_settings", spec_version: "2" },
        // Programs written for the Khronos layer ask for these, which steer only that layer.
        { name: "VK_EXT_validation_features", spec_version: "6" },
        { name: "VK_EXT_validation_flags", spec_version: "3" },
      ],
      device_extensions: [
        {
          name: "VK_EXT_tooling_info",
          spec_version: "1",
          entrypoints: ["vkGetPhysicalDeviceToolPropertiesEXT"],
        },
      ],
      // vkconfig writes a settings file, from which node_path is not read.
      features: {
        settings: SETTING_KEYS.filter((key) => key !== "node_path").map(vkconfigSetting),
      },
    },
  };
}
