import { DEFAULT_SETTINGS, type Settings } from "./defaults";

/** One `VkLayerSettingEXT` addressed to this layer. Numbers and booleans arrive as decimal text. */
export interface ApiSetting {
  key: string;
  /** A `VkLayerSettingTypeEXT`. */
  type: number;
  values: string[];
}

/** What the program had when it created an instance. */
export interface SettingSources {
  environment: Readonly<Record<string, string | undefined>>;
  directory: string;
  api: readonly ApiSetting[];
}

export interface SettingProblem {
  /** Names the key or value, and where it stands. */
  message: string;
  help: string;
}

export interface LoadedSettings {
  settings: Readonly<Settings>;
  problems: SettingProblem[];
}

export function loadSettings(sources: SettingSources): Promise<LoadedSettings> {
  void sources;
  return Promise.resolve({ settings: DEFAULT_SETTINGS, problems: [] });
}
