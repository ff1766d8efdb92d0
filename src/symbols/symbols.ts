// Turns module offsets into functions and lines, with whichever symboliser is installed.
import type * as childProcess from "node:child_process";
import { readdirSync } from "node:fs";
import { delimiter, normalize } from "node:path";
import { IS_WINDOWS } from "../system/paths";
import { holdsDebugInformation, insideFunctions } from "./elf";
import type { Frame } from "../findings/schema";
import { WindowsSymbols, withoutWindowsStartUp } from "./windows/symbols";

// LLVM's first: GNU's gives wrong lines for clang's inlining, and for split debug information.
const TOOLS = [/^llvm-addr2line$/, /^llvm-addr2line-\d+$/, /^addr2line$/, /^eu-addr2line$/];
const GNU_TOOL = "addr2line";
const CACHED_ADDRESSES = 50_000;
const START_UP_MODULE = /\/(libc|libpthread|ld-linux)[.-][^/]*$/;

function symbolisersIn(folder: string): string[] {
  try {
    const names = readdirSync(folder).sort().reverse();
    return TOOLS.flatMap((tool) => names.filter((name) => tool.test(name)));
  } catch {
    return [];
  }
}

/** In the order of PATH, and within a folder the best first. */
export function findSymbolisers(): string[] {
  const folders = (process.env.PATH ?? "/usr/bin").split(delimiter);
  return [...new Set(folders.flatMap(symbolisersIn))];
}

/** Without debug information a symboliser names the nearest symbol, which may be any export. */
function dropGuessedNames(module: string, frames: readonly Frame[]): void {
  const guessed = frames.filter((frame) => frame.function !== undefined && !frame.file);
  if (guessed.length === 0) return;
  const inside = insideFunctions(
    module,
    guessed.map(({ offset }) => Number(offset)),
  );
  for (const frame of guessed) if (!inside.includes(Number(frame.offset))) delete frame.function;
}

/** Each address is echoed, and followed by a function and a place for each level of inlining. */
function parse(output: string, module: string, offsets: readonly string[]): Frame[][] {
  const blocks = output.split(/^0x[0-9a-f]+\n/m).slice(1);
  return offsets.map((offset, index) => {
    const lines = (blocks[index] ?? "").split("\n");
    const frames: Frame[] = [];
    for (let at = 0; at + 1 < lines.length; at += 2) {
      const frame: Frame = { module, offset };
      const name = lines[at] ?? "??";
      if (name !== "??") frame.function = name;
      const [, file = "??", line] =
        /^(.*?):(\d+|\?)(:\d+| \([^()]*\))?$/.exec(lines[at + 1] ?? "") ?? [];
      if (file !== "??" && Number(line) > 0)
        Object.assign(frame, { file: normalize(file), line: Number(line) });
      // Calls that the compiler has merged have no line. A bare name is only the symbol table's.
      else if (file.includes("/")) frame.file = normalize(file);
      frames.push(frame);
    }
    return frames.length > 0 ? frames : [{ module, offset }];
  });
}

export class Symboliser {
  private readonly cache = new Map<string, Frame[]>();
  private readonly hopelessModules = new Set([""]);
  private readonly windows = new WindowsSymbols();
  private tools: string[] | undefined;

  /** `beforeRun` is called before each run of the tool, and returns how many milliseconds it may take. */
  constructor(private readonly beforeRun: () => number = () => 10_000) {}

  /** Symbolises several stacks, with one run of the tool for each module. */
  resolve(stacks: readonly (readonly Frame[])[]): Frame[][] {
    if (this.cache.size > CACHED_ADDRESSES) this.cache.clear();
    const keyOf = (frame: Frame): string => `${frame.offset} ${frame.module}`;
    const trimmed = stacks.map(withoutStartUp);
    const missing = new Map<string, Set<string>>();
    for (const frame of trimmed.flat()) {
      if (this.cache.has(keyOf(frame))) continue;
      missing.set(frame.module, (missing.get(frame.module) ?? new Set<string>()).add(frame.offset));
    }
    for (const [module, wanted] of missing) {
      const offsets = [...wanted];
      const found = this.framesOf(module, offsets);
      for (const frames of found) if (frames[0]) this.cache.set(keyOf(frames[0]), frames);
    }
    const resolved = trimmed.map((stack) =>
      stack.flatMap((frame) => this.cache.get(keyOf(frame)) ?? frame),
    );
    return IS_WINDOWS ? resolved.map(withoutWindowsStartUp) : resolved;
  }

  private framesOf(module: string, offsets: readonly string[]): Frame[][] {
    if (IS_WINDOWS) return this.windows.framesOf(module, offsets, this.beforeRun());
    const tools = (this.tools ??= findSymbolisers());
    const by = (chosen: readonly string[]): Frame[][] =>
      parse(this.run(chosen, module, offsets), module, offsets);
    // LLVM's takes ten times as long to start as GNU's, which does as well where there are no lines.
    const hasQuickerTool = tools.indexOf(GNU_TOOL) > 0 && !holdsDebugInformation(module);
    const quick = hasQuickerTool ? by([GNU_TOOL, ...tools]) : undefined;
    const found = quick?.flat().every(({ file }) => file === undefined) ? quick : by(tools);
    dropGuessedNames(module, found.flat());
    return found;
  }

  private run(tools: readonly string[], module: string, offsets: readonly string[]): string {
    if (this.hopelessModules.has(module)) return "";
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every checker's start
    const { spawnSync } = require("node:child_process") as typeof childProcess;
    for (const tool of tools) {
      const result = spawnSync(tool, ["-a", "-f", "-i", "-C", "-e", module, ...offsets], {
        encoding: "utf8",
        timeout: this.beforeRun(),
        // With the default of 1 MiB, many findings in one call would all lose their lines.
        maxBuffer: Infinity,
        killSignal: "SIGKILL",
        // A debuginfod server would have the program wait on the network.
        env: { ...process.env, LC_ALL: "C", DEBUGINFOD_URLS: "" },
      });
      if (result.status === 0) return result.stdout;
      // The next would keep the program waiting just as long.
      if (result.error && "code" in result.error && result.error.code === "ETIMEDOUT") break;
    }
    this.hopelessModules.add(module);
    return "";
  }
}

/** Drops the C library's frames below `main` or a thread's function, and `_start` below those. */
function withoutStartUp(stack: readonly Frame[]): readonly Frame[] {
  const inLibc = (index: number): boolean => START_UP_MODULE.test(stack[index]?.module ?? "");
  let end = stack.length;
  if (end > 2 && !inLibc(end - 1) && inLibc(end - 2)) end--;
  while (end > 1 && inLibc(end - 1)) end--;
  return stack.slice(0, end);
}
