// Turns module offsets into functions and lines, with whichever symboliser is installed.
import type * as childProcess from "node:child_process";
import { normalize } from "node:path";
import type { Frame } from "./schema";

const TOOLS = ["addr2line", "llvm-addr2line", "eu-addr2line"];
const CACHED_ADDRESSES = 50_000;
const START_UP_MODULE = /\/(libc|libpthread|ld-linux[^/]*)[.-][^/]*$/;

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
      const [, file, line] = /^(.*?):([1-9]\d*)(:\d+| \(.*\))?$/.exec(lines[at + 1] ?? "") ?? [];
      if (file !== undefined && file !== "??")
        Object.assign(frame, { file: normalize(file), line: Number(line) });
      frames.push(frame);
    }
    return frames.length > 0 ? frames : [{ module, offset }];
  });
}

export class Symboliser {
  private readonly cache = new Map<string, Frame[]>();
  private readonly hopelessModules = new Set([""]);
  private tools = TOOLS;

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
      for (const frames of parse(this.run(module, offsets), module, offsets)) {
        if (frames[0]) this.cache.set(keyOf(frames[0]), frames);
      }
    }
    return trimmed.map((stack) => stack.flatMap((frame) => this.cache.get(keyOf(frame)) ?? frame));
  }

  private run(module: string, offsets: readonly string[]): string {
    const [tool, ...others] = this.tools;
    if (tool === undefined || this.hopelessModules.has(module)) return "";
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- it would slow every checker's start
    const { spawnSync } = require("node:child_process") as typeof childProcess;
    const result = spawnSync(tool, ["-a", "-f", "-i", "-C", "-e", module, ...offsets], {
      encoding: "utf8",
      timeout: this.beforeRun(),
      killSignal: "SIGKILL",
      // A debuginfod server would have the program wait on the network.
      env: { ...process.env, LC_ALL: "C", DEBUGINFOD_URLS: "" },
    });
    if (result.error && "code" in result.error && result.error.code === "ENOENT") {
      this.tools = others;
      return this.run(module, offsets);
    }
    if (result.status === 0) return result.stdout;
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
