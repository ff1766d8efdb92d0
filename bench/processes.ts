// The processes beside a workload: its checker, as /proc shows it, and those that keep cores busy.
import { spawn } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

const threadsOf = (id: string): string[] =>
  readdirSync(`/proc/${id}/task`).map((thread) => `${id}/task/${thread}`);

export const peakMegabytes = (id: string): number =>
  Number(/VmHWM:\s*(\d+)/.exec(readProc(`${id}/status`))?.[1]) / 1024;

export class CheckerProcess {
  private constructor(private readonly id: string) {}

  static watching(programId: number | undefined): CheckerProcess {
    const id = readdirSync("/proc").find((candidate) => {
      const args = readProc(`${candidate}/cmdline`).split("\0");
      return args.some((arg) => arg.endsWith("checker.js")) && args.includes(String(programId));
    });
    if (id === undefined) throw new Error("the checker did not run");
    return new CheckerProcess(id);
  }

  cpuMicroseconds(): number {
    return threadsOf(this.id).reduce(
      (sum, thread) => sum + parseInt(readProc(`${thread}/schedstat`), 10) / 1000,
      0,
    );
  }

  peakMegabytes(): number {
    return peakMegabytes(this.id);
  }

  pause(): void {
    paused.add(this);
    process.kill(Number(this.id), "SIGSTOP");
  }

  resume(): void {
    if (paused.delete(this)) process.kill(Number(this.id), "SIGCONT");
  }
}

// A checker that stayed paused would never see that its program has ended.
const paused = new Set<CheckerProcess>();
process.on("exit", () => paused.forEach((checker) => checker.resume()));
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

/** Starts a process that spins on each core, and returns the function that stops them. */
export function keepBusy(cores: readonly number[]): () => void {
  // They also stop when this process is gone, however it ends.
  const spin = `while kill -0 ${process.pid}; do :; done`;
  const spinners = cores.map((core) =>
    spawn("taskset", ["-c", String(core), "sh", "-c", spin], { stdio: "ignore" }),
  );
  return () => {
    for (const spinner of spinners) spinner.kill();
  };
}
