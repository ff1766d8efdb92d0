import { readFileSync } from "node:fs";
import { IS_WINDOWS } from "./paths";
import * as windows from "./windows/processes";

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
