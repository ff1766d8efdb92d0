// Checks each mention of a setting against the schema, and words what is wrong.
import { DEFAULT_SETTINGS, type Settings } from "./defaults";
import { shown, unquote, variableFor, type Entry } from "./entry";
import { nearest } from "./nearest";
import type { ProblemList, SettingProblem } from "./problems";
import {
  SETTING_KEYS,
  infoOf,
  isSettingKey,
  isValueOf,
  takesAnyText,
  type SettingKey,
} from "./schema";
import { BOOLEAN_WORDS, toValue } from "./values";

function unknownKey({ key, source, place }: Entry): SettingProblem {
  const meant = nearest(key, SETTING_KEYS);
  return {
    message: `${place}: unknown setting ${shown(key)}`,
    help: `did you mean ${source === "environment" ? variableFor(meant) : meant}?`,
  };
}

function wrongSource(key: SettingKey, { source, place }: Entry): SettingProblem | undefined {
  if (key === "node_path" && source !== "environment") {
    return {
      message: `${place}: node_path is ignored here, because Node starts before this is read`,
      help: `set ${variableFor(key)} in the environment`,
    };
  }
  if (key !== "rules" || source !== "found-file") return undefined;
  return {
    message: `${place}: rules is ignored, because a file that was merely found in the working directory may not run code`,
    help: `name the file in VK_LAYER_SETTINGS_PATH, or set ${variableFor(key)}`,
  };
}

function wrongValue(key: SettingKey, entry: Entry, value: unknown): SettingProblem {
  const { range, choices } = infoOf(key);
  const allowed = choices ? Object.keys(choices) : [...BOOLEAN_WORDS.keys()];
  const wrong = [value].flat().map(String);
  const word = wrong.find((item) => !allowed.includes(item)) ?? "";
  return {
    message: `${entry.place}: ${shown(word)} is not a value of ${key}`,
    help: range
      ? `use a whole number from ${range.min} to ${range.max}`
      : `did you mean ${nearest(word, allowed)}? The values are ${allowed.join(", ")}`,
  };
}

/** The first sound entry for a key wins. A wrong one is reported, and leaves the key to the next. */
export function checkEntries(
  entries: readonly Entry[],
  directory: string,
  problems: ProblemList,
): Settings {
  const chosen: Partial<Record<SettingKey, unknown>> = {};
  for (const entry of entries) {
    const key = entry.key.replaceAll("-", "_");
    if (!isSettingKey(key)) {
      problems.add(() => unknownKey(entry));
      continue;
    }
    if (unquote(typeof entry.value === "string" ? entry.value : entry.value.join("")) === "")
      continue;
    const misplaced = wrongSource(key, entry);
    if (misplaced) problems.add(() => misplaced);
    if (misplaced || (key in chosen && takesAnyText(key))) continue;
    const value = toValue(key, entry, directory);
    if (isValueOf(key, value)) chosen[key] ??= value;
    else problems.add(() => wrongValue(key, entry, value));
  }
  return { ...DEFAULT_SETTINGS, ...chosen } as Settings;
}
