// Reading the lines of source that a finding points at.
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { decodeText } from "../settings/decode-text";
import { statOf } from "../settings/program-paths";
import { ownFrames } from "../findings/frames";
import { plainName } from "../findings/function-names";
import type { CallInfo, Frame } from "../findings/schema";

/** The second is the line to mend when the first is in a wrapper of the program's own. */
const QUOTED_FRAMES = 2;
const LARGEST_FILE = 16 << 20;
const LONGEST_LINE = 160;
const CACHED_FILES = 64;
/** A call may be spread over several lines. */
const NEARBY_LINES = 2;

interface SourceFile {
  readonly lines: readonly string[];
  readonly changedAt: number;
}

function readSource(path: string): SourceFile | undefined {
  const stats = statOf(path);
  // Reading a pipe or a device might never end.
  if (!stats?.isFile() || stats.size > LARGEST_FILE) return undefined;
  try {
    return { lines: decodeText(readFileSync(path)).split("\n"), changedAt: stats.mtimeMs };
  } catch {
    return undefined;
  }
}

export class SourceLines {
  private readonly files = new Map<string, SourceFile | undefined>();

  /** Gives the call's first frames their `source`. A relative path may start at any of `folders`. */
  quote({ command, stack }: CallInfo, folders: readonly string[]): void {
    const quoted = ownFrames(stack).slice(0, QUOTED_FRAMES);
    const withSource = (frame: Frame, index: number): Frame => {
      if (!quoted.includes(frame)) return frame;
      const callee = plainName(stack[index - 1]?.function ?? command).replace(/^.*::/, "");
      return { ...frame, source: this.lineOf(frame, callee, folders) };
    };
    stack.splice(0, stack.length, ...stack.map(withSource));
  }

  private lineOf(frame: Frame, callee: string, folders: readonly string[]): string | undefined {
    const { file, line, module } = frame;
    if (file === undefined || line === undefined) return undefined;
    const source = folders.map((folder) => this.open(resolve(folder, file))).find(Boolean);
    if (!source) return undefined;
    // A file that is newer than the program may have been edited, or only checked out again.
    const nearby = source.lines.slice(Math.max(0, line - 1 - NEARBY_LINES), line + NEARBY_LINES);
    const isNewer = source.changedAt > (statOf(module)?.mtimeMs ?? 0);
    if (isNewer && !nearby.some((text) => text.includes(callee))) return undefined;
    const text = source.lines[line - 1]?.trim().replaceAll("\t", " ");
    if (!text) return undefined;
    return text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}...` : text;
  }

  private open(path: string): SourceFile | undefined {
    if (this.files.size > CACHED_FILES) this.files.clear();
    if (!this.files.has(path)) this.files.set(path, readSource(path));
    return this.files.get(path);
  }
}
