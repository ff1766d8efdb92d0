// Paths as the checked program sees them. To the checker, /proc/self is another process, and so are
// /dev/fd, /dev/stderr and every other link that leads there.
import { readlinkSync, statSync, type Stats } from "node:fs";
import { isAbsolute, join, resolve } from "node:path";
import { IS_WINDOWS } from "../system/paths";

export interface ProgramPath {
  /** Opens the same file in this process. */
  readonly path: string;
  /** Set if the path names one of the program's descriptors. */
  readonly descriptor?: number;
}

/** As in Linux. */
const MOST_LINKS = 40;
const LONGEST_PATH = 4095;

/** Unlike `resolve`, leaves ".." to the system, since what comes before it may be a link. */
export function absolutePath(folder: string, path: string): string {
  // Windows drops ".." by the text alone, and has these devices in every folder.
  if (IS_WINDOWS) return /^(nul|con)$/i.test(path) ? `\\\\.\\${path}` : resolve(folder, path);
  const whole = isAbsolute(path) ? path : `${folder}/${path}`;
  return whole.split("/").includes("..") ? whole : resolve(folder, path);
}

export function statOf(path: string): Stats | undefined {
  try {
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isSameFile(one: Stats, other: Stats | undefined): boolean {
  // The ids of NTFS are too long for a number, so neighbours may seem to share one.
  const isSameAge = !IS_WINDOWS || one.birthtimeMs === other?.birthtimeMs;
  return one.dev === other?.dev && one.ino === other.ino && isSameAge;
}

function targetOf(link: string): string | undefined {
  try {
    return readlinkSync(link);
  } catch {
    return undefined;
  }
}

/** `path` is absolute. It comes back as it is unless it leads through the program's part of /proc. */
export function followAsProgram(path: string, programId: number): ProgramPath {
  if (IS_WINDOWS || path.length > LONGEST_PATH) return { path };
  const own = `/proc/${programId}`;
  const descriptorPath = new RegExp(`^${own}(?:/task/\\d+)?/fd/(\\d+)$`);
  const ahead = path.split("/");
  let reached = "/";
  let isPersonal = false;
  for (let links = 0; ahead.length > 0 && links <= MOST_LINKS;) {
    let next = join(reached, ahead.shift() ?? "");
    if (next === "/proc/self" || next === "/proc/thread-self") next = own;
    isPersonal ||= next === own;
    const descriptor = ahead.length === 0 ? descriptorPath.exec(next)?.[1] : undefined;
    if (descriptor !== undefined) return { path: next, descriptor: Number(descriptor) };
    const target = targetOf(next);
    if (target === undefined) {
      reached = next;
    } else {
      links++;
      ahead.unshift(...target.split("/"));
      if (isAbsolute(target)) reached = "/";
    }
  }
  return { path: isPersonal ? join(reached, ...ahead) : path };
}

/** For reading. A descriptor gives way to its file's name, from which relative paths can start. */
export function findAsProgram(path: string, programId: number): ProgramPath {
  const found = followAsProgram(path, programId);
  const name = found.descriptor === undefined ? undefined : targetOf(found.path);
  const stats = name === undefined ? undefined : statOf(name);
  const isNamed = name && stats && !stats.isFIFO() && isSameFile(stats, statOf(found.path));
  return isNamed ? { path: name } : found;
}
