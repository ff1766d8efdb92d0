// Starting a command as cmd.exe would find it. Node finds no `.cmd` file, and refuses to start one.
import { readdirSync, statSync } from "node:fs";
import { basename, delimiter, dirname, extname, join, resolve } from "node:path";

export interface Launch {
  readonly program: string;
  readonly args: readonly string[];
  /** The arguments are quoted already. */
  readonly isVerbatim: boolean;
  readonly environment: NodeJS.ProcessEnv;
}

const PERCENT_VARIABLE = "VKPOOL_PERCENT";

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** No shell does this here. A word that matches no file stays as it is. */
export function expandWildcards(word: string): string[] {
  if (!/[*?]/.test(basename(word))) return [word];
  const pattern = basename(word)
    .replace(/[^\w*?]/g, "\\$&")
    .replaceAll("?", ".")
    .replaceAll("*", ".*");
  const fits = new RegExp(`^${pattern}$`, "i");
  try {
    const names = readdirSync(dirname(word)).filter((name) => fits.test(name));
    return names.length > 0 ? names.map((name) => join(dirname(word), name)) : [word];
  } catch {
    return [word];
  }
}

export function findCommand(name: string): string | undefined {
  const endings = [".com", ".exe", ".bat", ".cmd"];
  // npm puts a script for `sh` beside each `.cmd` file, under the bare name.
  const names = [...(extname(name) === "" ? [] : [name]), ...endings.map((end) => name + end)];
  const searched = /[\\/]/.test(name) ? [] : (process.env.PATH ?? "").split(delimiter);
  return [".", ...searched]
    .flatMap((folder) => names.map((each) => resolve(folder.replaceAll('"', ""), each)))
    .find(isFile);
}

/**
 * Between quotes cmd.exe acts only on quotes, line breaks and `%`. That last comes from a variable,
 * since what a variable expands to is not expanded again.
 */
function quoteForBatch(word: string): string {
  if (/[\r\n]/.test(word))
    throw new Error("a batch file cannot take an argument with a line break");
  if (/^[\w.:/\\@+-]+$/.test(word)) return word;
  const escaped = word.replace(/(\\*)("|$)/g, "$1$1$2$2").replaceAll("%", `%${PERCENT_VARIABLE}%`);
  return `"${escaped}"`;
}

export function launchOf(name: string, args: readonly string[]): Launch {
  const program = findCommand(name) ?? name;
  if (!/\.(bat|cmd)$/i.test(program) || !isFile(program))
    return { program, args, isVerbatim: false, environment: {} };
  return {
    program: process.env.ComSpec ?? "cmd.exe",
    args: ["/d", "/v:off", "/s", "/c", `"${[program, ...args].map(quoteForBatch).join(" ")}"`],
    isVerbatim: true,
    environment: { [PERCENT_VARIABLE]: "%" },
  };
}
