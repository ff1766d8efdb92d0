import { DEFAULT_SETTINGS, type Settings } from "./defaults";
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

/** For each key the environment wins, then the settings file, then the API. Bad input never throws. */
export function loadSettings(
  sources: SettingSources,
  programId = process.pid,
): Promise<LoadedSettings> {
  const file = readSettingsFile(sources.environment, sources.directory, programId);
  const api = fromApi(sources);
  const entries = [...fromEnvironment(sources), ...file.entries, ...api.entries];
  let checked: LoadedSettings = { settings: DEFAULT_SETTINGS, problems: [] };
  if (entries.length > 0) {
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- zod takes 70 ms to load, and most programs set nothing
    const { checkEntries } = require("./check") as typeof import("./check");
    checked = checkEntries(entries, sources.directory);
  }
  return Promise.resolve({
    settings: { ...checked.settings, node_path: sources.environment[NODE_VARIABLE] ?? "" },
    problems: [...file.problems, ...api.problems, ...checked.problems].slice(0, MOST_PROBLEMS),
  });
}
