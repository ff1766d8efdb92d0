import { checkEntries } from "./check";
import type { Settings } from "./defaults";
import { VARIABLE_PREFIX, shown, variableFor, type Entry } from "./entry";
import { readSettingsFile } from "./file";
import { ProblemList, type SettingProblem } from "./problems";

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

function fromEnvironment({ environment, directory }: SettingSources): Entry[] {
  return Object.entries(environment).flatMap(([name, value]): Entry[] => {
    if (!value || name === NODE_VARIABLE || !name.toUpperCase().startsWith(VARIABLE_PREFIX))
      return [];
    const key = name.slice(VARIABLE_PREFIX.length).toLowerCase();
    return [{ key, value, source: "environment", place: name, folder: directory }];
  });
}

function fromApi({ api, directory }: SettingSources, problems: ProblemList): Entry[] {
  const place = "VkLayerSettingsCreateInfoEXT";
  const entries: Entry[] = [];
  const seen = new Set<string>();
  for (const { key, type, values } of api) {
    const complain = (problem: string, help: string): void =>
      problems.add(() => ({ message: `${place}: ${shown(key)} ${problem}`, help }));
    if (seen.has(key)) {
      complain("is given more than once, and the first wins", "remove the later mention");
    } else if (type < 0 || type > LAST_API_TYPE) {
      complain(`has the unknown type ${type}`, "set `type` to a VkLayerSettingTypeEXT");
    } else {
      entries.push({
        key: key.toLowerCase(),
        value: values,
        source: "api",
        place,
        folder: directory,
      });
    }
    seen.add(key);
  }
  return entries;
}

/**
 * For each key the environment wins, then the settings file, then the API. Bad input never throws.
 * A new source must also be known to `may_have_settings` in layer/loader/setting_sources.c.
 */
export function loadSettings(sources: SettingSources, programId = process.pid): LoadedSettings {
  const { environment, directory } = sources;
  const problems = new ProblemList();
  const entries = [
    ...fromEnvironment(sources),
    ...readSettingsFile(environment, directory, programId, problems),
    ...fromApi(sources, problems),
  ];
  const settings = checkEntries(entries, directory, problems);
  return {
    settings: { ...settings, node_path: environment[NODE_VARIABLE] ?? "" },
    problems: problems.list(),
  };
}
