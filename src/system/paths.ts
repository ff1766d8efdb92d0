// How paths are spelt on this system, and in findings.
import { realpathSync } from "node:fs";

export const IS_WINDOWS = process.platform === "win32";

function trueSpelling(path: string): string {
  try {
    const real = realpathSync.native(path);
    return real.toLowerCase() === path.replaceAll("/", "\\").toLowerCase() ? real : path;
  } catch {
    return path;
  }
}

/**
 * Findings part folders by "/" everywhere, so that a baseline made on one system serves on another.
 * Windows takes any case, and its compilers often record another than the file has.
 */
export function portablePath(path: string): string {
  if (!IS_WINDOWS || path === "") return path;
  const plain = path.replace(/^\\\\\?\\UNC/, "\\").replace(/^\\\\\?\\/, "");
  return trueSpelling(plain)
    .replaceAll("\\", "/")
    .replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
