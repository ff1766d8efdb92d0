// Finding and reading vk_layer_settings.txt, which all layers share.
import type { Stats } from "node:fs";
import { devNull } from "node:os";
import { dirname, join } from "node:path";
import { SETTINGS_FILE_NAME as FILE_NAME, standingSettingsFile } from "../system/settings-places";
import { FILE_PREFIX, shown, unquote, type Entry } from "./entry";
import { isTypoOf } from "./nearest";
import { ProblemList } from "./problems";
import { absolutePath, findAsProgram, isSameFile, statOf } from "./program-paths";
import { readUserFile } from "./user-file";

type Environment = Readonly<Record<string, string | undefined>>;

export const MOST_LINES = 250_000;
export const LONGEST_LINE = 64 * 1024;
const BEFORE_COMMENT = /^(?:(?<=[=,\s])(?:"[^"]*"|'[^']*')|[^#])*/;
const INVISIBLE = /[\u200b\u2060\ufeff]/g;
/** Spares most of other layers' lines the rest: two typos leave one of these three pieces whole. */
const MAY_BE_OURS = /^[^=#]*?(?:v\s*k|p\s*o|o\s*l)/i;

function meansThisLayer(prefix: string): boolean {
  return /^(vk_layer_)?(vk_)?vkpool/.test(prefix) || isTypoOf(prefix, FILE_PREFIX);
}

/** Undefined if the line is not for this layer. */
function parseLine(
  raw: string,
): { key: string; value: string } | { problem: string; help: string } | undefined {
  const visible = raw.slice(0, LONGEST_LINE).replace(INVISIBLE, "");
  if (!MAY_BE_OURS.test(visible)) return undefined;
  const line = (BEFORE_COMMENT.exec(visible)?.[0] ?? "").trim();
  const [name = ""] = line.split("=", 1);
  const fullKey = unquote(name).replace(/\s/g, "").toLowerCase();
  const prefix = fullKey.slice(0, fullKey.indexOf(".") + 1) || fullKey;
  if (!/^\w/.test(prefix) || !meansThisLayer(prefix)) return undefined;
  if (raw.length > LONGEST_LINE)
    return { problem: `the line is longer than ${LONGEST_LINE} characters`, help: "shorten it" };
  if (line.includes("\ufffd"))
    return { problem: `${shown(line)} is in an unknown encoding`, help: "save the file as UTF-8" };
  const help = `write ${FILE_PREFIX}KEY = VALUE`;
  if (name === line) return { problem: `${shown(line)} has no "="`, help };
  if (prefix !== FILE_PREFIX)
    return { problem: `${shown(name.trim())} has the wrong prefix`, help };
  return {
    key: fullKey.slice(prefix.length),
    value: line.slice(name.length + 1).replace(/;$/, ""),
  };
}

function parse(
  text: string,
  path: string,
  source: Entry["source"],
  problems: ProblemList,
): Entry[] {
  const entries: Entry[] = [];
  const folder = dirname(path);
  const lines = text.trimEnd().split("\n", MOST_LINES + 1);
  if (lines.length > MOST_LINES) throw new Error(`it has more than ${MOST_LINES} lines`);
  for (const [index, line] of lines.entries()) {
    const parsed = parseLine(line);
    if (!parsed) continue;
    const place = `${path}:${index + 1}`;
    if ("key" in parsed)
      entries.push({ key: parsed.key, value: parsed.value, source, place, folder });
    else problems.add(() => ({ message: `${place}: ${parsed.problem}`, help: parsed.help }));
  }
  // Within a file, the last mention wins.
  return entries.reverse();
}

/** Only the first file found counts, in the order that other layers use. Its first entry for a key wins. */
export function readSettingsFile(
  environment: Environment,
  directory: string,
  programId: number,
  problems: ProblemList,
): Entry[] {
  const statAsProgram = (name: string): Stats | undefined =>
    statOf(findAsProgram(name, programId).path);
  const read = (name: string, source: Entry["source"], into = problems): Entry[] | undefined => {
    const file = findAsProgram(name, programId);
    try {
      const text = readUserFile(file, programId);
      return parse(text, file.descriptor === undefined ? file.path : name, source, into);
    } catch (error) {
      const message = `${name} cannot be read: ${(error as Error).message}`;
      into.add(() => ({ message, help: "mend or remove the file" }));
      return statOf(file.path)?.isFile() || file.descriptor !== undefined ? [] : undefined;
    }
  };
  const readIfFile = (name: string | undefined, source: Entry["source"]): Entry[] | undefined =>
    name && statAsProgram(name)?.isFile() ? read(name, source) : undefined;

  const userPath = standingSettingsFile(environment);
  const users = readIfFile(userPath, "file");
  const given = environment.VK_LAYER_SETTINGS_PATH;
  const path = given && absolutePath(directory, given);
  const stats = path ? statAsProgram(path) : undefined;
  const file = path && stats?.isDirectory() ? absolutePath(path, FILE_NAME) : path;
  const fileStats = file ? statAsProgram(file) : undefined;
  const isNamed = file && fileStats && !isSameFile(fileStats, statOf(devNull));
  const named = isNamed ? read(file, "file", users && new ProblemList()) : undefined;
  if (users && named?.some(({ folder }) => folder !== dirname(userPath ?? ""))) {
    problems.add(() => ({
      message: `VK_LAYER_SETTINGS_PATH is ignored, because ${userPath ?? ""} comes first`,
      help: "close vkconfig or remove that file",
    }));
  } else if (path && !stats) {
    problems.add(() => ({
      message: `VK_LAYER_SETTINGS_PATH names ${path}, which does not exist`,
      help: `set it to a settings file, or to a folder that holds ${FILE_NAME}`,
    }));
  }
  return users ?? named ?? readIfFile(join(directory, FILE_NAME), "found-file") ?? [];
}
