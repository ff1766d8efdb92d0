// What the system tells about processes that are not our children.
import { IS_WINDOWS } from "../../system/paths";
import { readProcessFile } from "../../system/programs";
import * as windows from "../../system/windows/processes";

/** The fields of `stat` after the name, which may itself hold spaces and brackets. */
function statusFields(pid: number): string[] {
  const text = readProcessFile(pid, "stat");
  return text === "" ? [] : text.slice(text.lastIndexOf(")") + 2).split(" ");
}

/** A zombie counts as dead: in a container, nobody may ever reap it. */
export function isRunning(pid: number): boolean {
  if (IS_WINDOWS) return windows.isRunning(pid);
  const [state = "X"] = statusFields(pid);
  return state !== "Z" && state !== "X";
}

/** Changes whenever the process has used a processor. On Windows it never does. */
export const processorTime = (pid: number): string =>
  IS_WINDOWS ? "" : statusFields(pid).slice(11, 13).join();

/** Whether the keys of a terminal signal this process's whole group. */
export function isInForeground(): boolean {
  const [, , group, , , terminalGroup] = statusFields(process.pid);
  return group !== undefined && group === terminalGroup;
}

/**
 * Ids are reused, so only a process whose environment names the run's folder is killed. Windows
 * hides that, but tells whether the process had started when its id was noted.
 */
export function killChecker(pid: number, runFolder: string, notedAt: number): void {
  if (IS_WINDOWS) windows.killIfStartedBy(pid, notedAt);
  if (IS_WINDOWS || pid <= 1 || !readProcessFile(pid, "environ").includes(runFolder)) return;
  try {
    process.kill(-pid, "SIGKILL");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ESRCH") throw error;
  }
}
