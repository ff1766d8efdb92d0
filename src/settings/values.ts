// From text as people type it to the value that the schema checks.
import { delimiter } from "node:path";
import { unquote, type Entry } from "./entry";
import { absolutePath } from "./program-paths";
import { infoOf, type SettingKey } from "./schema";

export const BOOLEAN_WORDS = new Map([
  ["true", true],
  ["false", false],
  ["on", true],
  ["off", false],
  ["yes", true],
  ["no", false],
]);

const FLAG_ALIASES = new Map([
  ["log_msg", "log"],
  ["warning", "warn"],
  ["performance", "perf"],
]);

function toInteger(text: string): number | undefined {
  return /^([+-]?\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : undefined;
}

function toFlag(word: string): string {
  const bare = word.toLowerCase().replace(/^vk_dbg_layer_action_/, "");
  return FLAG_ALIASES.get(bare) ?? bare;
}

/** Each word once. */
const splitWords = (text: string): string[] => [...new Set(text.match(/[^\s,:;|"'“”‘’[\]]+/g))];

/** Commas part the paths, or if there is none, what parts those of PATH. Quotes protect both. */
function splitPaths(text: string): string[] {
  const separator = /,/.test(text.replace(/"[^"]*"|'[^']*'/g, "")) ? "," : delimiter;
  const item = new RegExp(`\\s*(?:"[^"]*"|'[^']*')\\s*|[^${separator}]+`, "g");
  return (text.match(item) ?? []).map(unquote).filter(Boolean);
}

/** Text that is not of the key's type stays text, for the schema to refuse. */
export function toValue(key: SettingKey, entry: Entry, directory: string): unknown {
  const { value } = entry;
  if (key === "rules") {
    const paths = typeof value === "string" ? splitPaths(value) : value.filter(Boolean);
    return paths.map((path) => absolutePath(entry.folder, path));
  }
  const text = typeof value === "string" ? unquote(value) : value.join(",");
  switch (infoOf(key).type) {
    case "BOOL":
      if (toInteger(text) !== undefined) return toInteger(text) !== 0;
      return BOOLEAN_WORDS.get(text.toLowerCase()) ?? text;
    case "INT":
      return toInteger(text) ?? text;
    case "FLAGS":
      return [...new Set(splitWords(text).map(toFlag))];
    case "LIST":
      return splitWords(text);
    case "SAVE_FILE":
    case "LOAD_FILE":
      return /^std(out|err)$/i.test(text) ? text.toLowerCase() : absolutePath(directory, text);
  }
}
