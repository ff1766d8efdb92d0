// Finding and reading vk_layer_settings.txt, which all layers share.
import { readFileSync, statSync, type Stats } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { decodeText } from "./decode-text";
import { FILE_PREFIX, shown, unquote, type Entry, type Mentions } from "./entry";
import { editDistance } from "./nearest";

type Environment = Readonly<Record<string, string | undefined>>;

const FILE_NAME = "vk_layer_settings.txt";
const LARGEST_FILE = 4 * 1024 * 1024;
const BEFORE_COMMENT = /^(?:(?<=[=,\s])(?:"[^"]*"|'[^']*')|[^#])*/;
const LONGEST_LINE = 64 * 1024;

/** `$XDG_DATA_HOME`, or its default. */
export function dataHome(environment: Environment): string | undefined {
  if (environment.XDG_DATA_HOME?.startsWith("/")) return environment.XDG_DATA_HOME;
  return environment.HOME ? join(environment.HOME, ".local/share") : undefined;
}

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

function meansThisLayer(prefix: string): boolean {
  return /^(vk_layer_)?(vk_)?vkpool/.test(prefix) || editDistance(prefix, FILE_PREFIX) <= 2;
}

export function parseSettingsFile(text: string, path: string, source: Entry["source"]): Mentions {
  const mentions: Mentions = { entries: [], problems: [] };
  text.split("\n").forEach((raw, index) => {
    const place = `${path}:${index + 1}`;
    const visible = raw.slice(0, LONGEST_LINE).replace(/[\u200b\u2060\ufeff]/g, "");
    const line = (BEFORE_COMMENT.exec(visible)?.[0] ?? "").trim();
    const [name = "", ...rest] = line.split("=");
    const fullKey = unquote(name).replace(/\s/g, "").toLowerCase();
    const prefix = fullKey.slice(0, fullKey.indexOf(".") + 1) || fullKey;
    if (!/^\w/.test(prefix) || !meansThisLayer(prefix)) return;
    const complain = (problem: string, help: string): void =>
      void mentions.problems.push({ message: `${place}: ${problem}`, help });
    if (raw.length > LONGEST_LINE) {
      complain(`the line is longer than ${LONGEST_LINE} characters`, "shorten it");
    } else if (line.includes("\ufffd")) {
      complain(`${shown(line)} is in an unknown encoding`, "save the file as UTF-8");
    } else if (rest.length === 0) {
      complain(`${shown(line)} has no "="`, `write ${FILE_PREFIX}KEY = VALUE`);
    } else if (prefix !== FILE_PREFIX) {
      complain(`${shown(name.trim())} has the wrong prefix`, `write ${FILE_PREFIX}KEY = VALUE`);
    } else {
      const [key, value] = [fullKey.slice(prefix.length), rest.join("=").replace(/;$/, "")];
      mentions.entries.push({ key, value, source, place, folder: dirname(path) });
    }
  });
  // Within a file, the last mention wins.
  mentions.entries.reverse();
  return mentions;
}

function read(path: string, source: Entry["source"]): Mentions | undefined {
  const stats = statOf(path);
  // Reading a pipe would hold up the program.
  if (!stats?.isFile()) return undefined;
  try {
    if (stats.size > LARGEST_FILE) throw new Error("it is larger than 4 MiB");
    return parseSettingsFile(decodeText(readFileSync(path)), path, source);
  } catch (error) {
    const message = `${path} cannot be read: ${(error as Error).message}`;
    return { entries: [], problems: [{ message, help: "mend or remove the file" }] };
  }
}

/** Only the first file found counts, in the order that other layers use. */
export function readSettingsFile(environment: Environment, directory: string): Mentions {
  const home = dataHome(environment);
  const userPath = home && join(home, "vulkan/settings.d", FILE_NAME);
  const users = userPath ? read(userPath, "file") : undefined;
  const given = environment.VK_LAYER_SETTINGS_PATH;
  const path = given && resolve(directory, given);
  const named = path
    ? read(statOf(path)?.isDirectory() ? join(path, FILE_NAME) : path, "file")
    : undefined;
  const first = users ?? named ?? read(join(directory, FILE_NAME), "found-file");
  const mentions = first ?? { entries: [], problems: [] };
  if (path && users && named?.entries.some(({ folder }) => folder !== dirname(userPath ?? ""))) {
    mentions.problems.push({
      message: `VK_LAYER_SETTINGS_PATH is ignored, because ${userPath ?? ""} comes first`,
      help: "close vkconfig or remove that file",
    });
  } else if (path && !statOf(path)) {
    mentions.problems.push({
      message: `VK_LAYER_SETTINGS_PATH names ${path}, which does not exist`,
      help: `set it to a settings file, or to a folder that holds ${FILE_NAME}`,
    });
  }
  return mentions;
}
