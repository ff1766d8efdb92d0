// Finding and starting a command, and reading how it ended.
import { spawn, type ChildProcess } from "node:child_process";
import { existsSync } from "node:fs";
import { constants } from "node:os";
import { delimiter, join } from "node:path";
import { IS_WINDOWS } from "./paths";
import * as windows from "./windows/commands";

/** The terminal sends these to the command itself. Windows has no way to pass a signal on. */
export const KEYBOARD_SIGNALS: readonly NodeJS.Signals[] = [
  "SIGINT",
  IS_WINDOWS ? "SIGBREAK" : "SIGQUIT",
];

const INTERRUPTED = 0xc000013a;
/** The codes with which Windows ends a process that has brought that on itself. */
const WINDOWS_FAULTS = new Map([
  [0x80000003, "STATUS_BREAKPOINT"],
  [0xc0000005, "STATUS_ACCESS_VIOLATION"],
  [0xc000001d, "STATUS_ILLEGAL_INSTRUCTION"],
  [0xc0000094, "STATUS_INTEGER_DIVIDE_BY_ZERO"],
  [0xc00000fd, "STATUS_STACK_OVERFLOW"],
  [0xc0000374, "STATUS_HEAP_CORRUPTION"],
  [0xc0000409, "STATUS_STACK_BUFFER_OVERRUN"],
]);
export const FAULTS: readonly string[] = [
  ...["SIGSEGV", "SIGBUS", "SIGILL", "SIGFPE", "SIGABRT", "SIGTRAP"],
  ...WINDOWS_FAULTS.values(),
];

export interface Exit {
  /** As a shell gives it. */
  readonly status: number;
  /** On Windows, the name of a fault. */
  readonly signal: string | undefined;
}

export function exitOf(code: number | null, signal: NodeJS.Signals | null): Exit {
  if (signal) return { status: 128 + constants.signals[signal], signal };
  if (code === INTERRUPTED) return exitOf(null, "SIGINT");
  return { status: code ?? 0, signal: WINDOWS_FAULTS.get(code ?? 0) };
}

/** The file that the name stands for, if any. */
export function findCommand(name: string): string | undefined {
  if (IS_WINDOWS) return windows.findCommand(name);
  const folders = name.includes("/") ? [""] : (process.env.PATH ?? "").split(delimiter);
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}

/** With this process's streams. */
export function startCommand(
  name: string,
  args: readonly string[],
  env: NodeJS.ProcessEnv,
): ChildProcess {
  if (!IS_WINDOWS) return spawn(name, args, { env, stdio: "inherit" });
  const launch = windows.launchOf(name, args);
  return spawn(launch.program, launch.args, {
    env: { ...env, ...launch.environment },
    stdio: "inherit",
    windowsVerbatimArguments: launch.isVerbatim,
  });
}
