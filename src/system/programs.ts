// What can be read of a program from outside.
import { readFileSync } from "node:fs";
import { IS_WINDOWS } from "./paths";
import * as windows from "./windows/processes";

/** Empty if it cannot be read, as on Windows. */
export function readProcessFile(id: number | "self", name: string): string {
  try {
    return readFileSync(`/proc/${id}/${name}`, "utf8");
  } catch {
    return "";
  }
}

/** Undefined if the thread has ended. */
export function threadName(processId: number, id: number): string | undefined {
  try {
    return IS_WINDOWS
      ? windows.threadName(processId, id)
      : readFileSync(`/proc/${processId}/task/${id}/comm`, "utf8").replace(/\n$/, "");
  } catch {
    return undefined;
  }
}

/** Empty if the program has ended. */
export function commandLineOf(processId: number): string[] {
  if (IS_WINDOWS) return windows.programsCommandLine();
  // A program that sets its title pads it with zeros.
  const text = readProcessFile(processId, "cmdline");
  return text === "" ? [] : text.replace(/\0$|\0{4,}$/, "").split("\0");
}
