// The private folder in which each validated process leaves its marks.
import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Mark } from "../../checker/run/marks";
import { statOf } from "../../settings/program-paths";
import { IS_WINDOWS } from "../../system/paths";
import { isRunning, killChecker, processorTime } from "./processes";
import { UsageError, reasonOf } from "../terminal";

type MarkName = (typeof Mark)[keyof typeof Mark];

const POLL_MILLISECONDS = 15;
const STALL_MILLISECONDS = 2000;

/** When to stop waiting: for a program that outlives the command, and for anything at all. */
export interface Patience {
  isOverdue(): boolean;
  isInterrupted(): boolean;
}

/** A checker may be leaving its offer just now, and Node's own retries do not look for new files. */
export function removeRunFolder(path: string, attemptsLeft = 10): void {
  try {
    rmSync(path, { recursive: true, force: true, maxRetries: IS_WINDOWS ? 3 : 0 });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOTEMPTY" || attemptsLeft === 0) throw error;
    removeRunFolder(path, attemptsLeft - 1);
  }
}

/** One process that loaded the layer. */
export class ProcessMarks {
  readonly pid: number;
  readonly startedAt: number;
  /** Set if the run stopped waiting for it. */
  abandoned?: string;
  private progress = { time: "", seenAt: -Infinity };

  constructor(
    private readonly folder: string,
    private readonly stem: string,
  ) {
    this.pid = parseInt(stem);
    this.startedAt = Number(stem.split("-")[1]);
  }

  read(mark: MarkName): string | undefined {
    return this.has(mark) ? readFileSync(this.pathOf(mark), "utf8") : undefined;
  }

  /** Whether nothing more will be written. */
  isSettled(): boolean {
    if (this.has(Mark.End)) return true;
    const checker = this.checker();
    // Without a mark from it, the shim is still starting the checker, or died doing so.
    return checker ? !isRunning(checker) : this.has(Mark.Failed) || !isRunning(this.pid);
  }

  /** Whether its checker still works on what the program has left. One that is stuck ends itself. */
  isCatchingUp(): boolean {
    if (isRunning(this.pid)) return false;
    const time = processorTime(this.checker());
    if (time !== this.progress.time) this.progress = { time, seenAt: performance.now() };
    return performance.now() - this.progress.seenAt < STALL_MILLISECONDS;
  }

  abandon(): void {
    this.abandoned = isRunning(this.pid)
      ? "it was still running after the command had ended; wait for it in the command, or raise --wait"
      : "its checker did not finish in time, and was killed";
    const notedAt = statOf(this.pathOf(Mark.Checker))?.mtimeMs ?? 0;
    killChecker(this.checker(), this.folder, notedAt);
  }

  private checker(): number {
    return Number(this.read(Mark.Checker) ?? 0);
  }

  private has(mark: MarkName): boolean {
    return existsSync(this.pathOf(mark));
  }

  private pathOf(mark: MarkName): string {
    return join(this.folder, `${this.stem}.${mark}`);
  }
}

export class RunFolder {
  readonly path: string;
  private readonly processes = new Map<string, ProcessMarks>();

  constructor() {
    try {
      this.path = mkdtempSync(resolve(tmpdir(), "vkpool-"));
    } catch (error) {
      throw new UsageError(
        `cannot make a folder in ${tmpdir()}: ${reasonOf(error)}; set ${IS_WINDOWS ? "TEMP" : "TMPDIR"}`,
      );
    }
  }

  /** Waits for every checker to finish, and kills those that have not in time. */
  async settle(patience: Patience): Promise<ProcessMarks[]> {
    let open: ProcessMarks[] = [];
    for (;;) {
      open = [...open, ...this.newcomers()].filter((marks) => !marks.isSettled());
      const busy = open.filter((marks) => marks.isCatchingUp());
      if (open.length === 0 || patience.isInterrupted()) break;
      if (patience.isOverdue() && busy.length === 0) break;
      await sleep(POLL_MILLISECONDS);
    }
    for (const marks of open) marks.abandon();
    return [...this.processes.values()];
  }

  remove(): void {
    removeRunFolder(this.path);
  }

  private newcomers(): ProcessMarks[] {
    const ending = `.${Mark.Start}`;
    // A command that empties the temporary folder takes the marks with it.
    const names = existsSync(this.path) ? readdirSync(this.path) : [];
    return names
      .filter((name) => name.endsWith(ending) && !this.processes.has(name))
      .map((name) => {
        const marks = new ProcessMarks(this.path, name.slice(0, -ending.length));
        this.processes.set(name, marks);
        return marks;
      });
  }
}
