// Finding and reading vk_layer_settings.txt, which all layers share.
import { readFileSync, type Stats } from "node:fs";
import { dirname, join } from "node:path";
import { SETTINGS_FILE_NAME as FILE_NAME, standingSettingsFile } from "../system/settings-places";
import { decodeText } from "./decode-text";
import { FILE_PREFIX, shown, unquote, type Entry, type Mentions } from "./entry";
import { editDistance } from "./nearest";
import { absolutePath, findAsProgram, statOf } from "./program-paths";

type Environment = Readonly<Record<string, string | undefined>>;

const LARGEST_FILE = 4 * 1024 * 1024;
const BEFORE_COMMENT = /^(?:(?<=[=,\s])(?:"[^"]*"|'[^']*')|[^#])*/;
const LONGEST_LINE = 64 * 1024;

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

/** A pipe can be read only once, but each instance has settings. */
const pipeContents = new Map<string, Buffer>();

function readPipe(path: string, { ino }: Stats, programId: number): Buffer {
  const key = `${programId} ${ino}`;
  const content = pipeContents.get(key) ?? readFileSync(path);
  if (content.length === 0)
    throw new Error("it is an empty pipe, which another process may have read");
  pipeContents.set(key, content);
  return content;
}

function unreadable(path: string, reason: string): Mentions {
  const message = `${path} cannot be read: ${reason}`;
  return { entries: [], problems: [{ message, help: "mend or remove the file" }] };
}

function read(name: string, source: Entry["source"], programId: number): Mentions | undefined {
  const { path, descriptor } = findAsProgram(name, programId);
  const stats = statOf(path);
  // A pipe that the program was not handed may never get a writer, and would hold the program up.
  const isHandedPipe = stats?.isFIFO() && descriptor !== undefined && source !== "found-file";
  if (!stats || !(stats.isFile() || isHandedPipe)) return undefined;
  try {
    if (stats.size > LARGEST_FILE) throw new Error("it is larger than 4 MiB");
    const content = isHandedPipe ? readPipe(path, stats, programId) : readFileSync(path);
    return parseSettingsFile(decodeText(content), descriptor === undefined ? path : name, source);
  } catch (error) {
    return unreadable(name, (error as Error).message);
  }
}

/** Only the first file found counts, in the order that other layers use. */
export function readSettingsFile(
  environment: Environment,
  directory: string,
  programId: number,
): Mentions {
  const userPath = standingSettingsFile(environment);
  const users = userPath ? read(userPath, "file", programId) : undefined;
  const given = environment.VK_LAYER_SETTINGS_PATH;
  const path = given && absolutePath(directory, given);
  const stats = path ? statOf(findAsProgram(path, programId).path) : undefined;
  const named = path
    ? read(stats?.isDirectory() ? absolutePath(path, FILE_NAME) : path, "file", programId)
    : undefined;
  const first = users ?? named ?? read(join(directory, FILE_NAME), "found-file", programId);
  const mentions = first ?? { entries: [], problems: [] };
  if (path && users && named?.entries.some(({ folder }) => folder !== dirname(userPath ?? ""))) {
    mentions.problems.push({
      message: `VK_LAYER_SETTINGS_PATH is ignored, because ${userPath ?? ""} comes first`,
      help: "close vkconfig or remove that file",
    });
  } else if (path && !stats) {
    mentions.problems.push({
      message: `VK_LAYER_SETTINGS_PATH names ${path}, which does not exist`,
      help: `set it to a settings file, or to a folder that holds ${FILE_NAME}`,
    });
  } else if (path && !named && (stats?.isFIFO() || stats?.isSocket())) {
    mentions.problems.push(...unreadable(path, "it is a named pipe or a socket").problems);
  }
  return mentions;
}
