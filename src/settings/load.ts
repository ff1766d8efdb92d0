import { checkEntries } from "./check";
import type { Settings } from "./defaults";
import {
  VARIABLE_PREFIX,
  shown,
  variableFor,
  type Entry,
  type Mentions,
  type SettingProblem,
} from "./entry";
import { readSettingsFile } from "./file";

export type { SettingProblem };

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

export interface LoadedSettings {
  settings: Readonly<Settings>;
  problems: SettingProblem[];
}

const NODE_VARIABLE = variableFor("node_path");
const LAST_API_TYPE = 7;
const MOST_PROBLEMS = 20;

function fromEnvironment({ environment, directory }: SettingSources): Entry[] {
  return Object.entries(environment).flatMap(([name, value]): Entry[] => {
    if (!value || name === NODE_VARIABLE || !name.toUpperCase().startsWith(VARIABLE_PREFIX))
      return [];
    const key = name.slice(VARIABLE_PREFIX.length).toLowerCase();
    return [{ key, value, source: "environment", place: name, folder: directory }];
  });
}

function fromApi({ api, directory }: SettingSources): Mentions {
  const place = "VkLayerSettingsCreateInfoEXT";
  const mentions: Mentions = { entries: [], problems: [] };
  const seen = new Set<string>();
  for (const { key, type, values } of api) {
    if (seen.has(key)) {
      const message = `${place}: ${shown(key)} is given more than once, and the first wins`;
      mentions.problems.push({ message, help: "remove the later mention" });
    } else if (type < 0 || type > LAST_API_TYPE) {
      const message = `${place}: ${shown(key)} has the unknown type ${type}`;
      mentions.problems.push({ message, help: "set `type` to a VkLayerSettingTypeEXT" });
    } else {
      mentions.entries.push({
        key: key.toLowerCase(),
        value: values,
        source: "api",
        place,
        folder: directory,
      });
    }
    seen.add(key);
  }
  return mentions;
}

/**
 * For each key the environment wins, then the settings file, then the API. Bad input never throws.
 * A new source must also be known to `may_have_settings` in layer/loader/setting_sources.c.
 */
export function loadSettings(sources: SettingSources, programId = process.pid): LoadedSettings {
  const file = readSettingsFile(sources.environment, sources.directory, programId);
  const api = fromApi(sources);
  const entries = [...fromEnvironment(sources), ...file.entries, ...api.entries];
  const checked = checkEntries(entries, sources.directory);
  return {
    settings: { ...checked.settings, node_path: sources.environment[NODE_VARIABLE] ?? "" },
    problems: [...file.problems, ...api.problems, ...checked.problems].slice(0, MOST_PROBLEMS),
  };
}
