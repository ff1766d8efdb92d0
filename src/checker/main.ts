// The checker process. start.ts calls this once it knows that Node and the shim fit.
import { join } from "node:path";
import { followLog } from "../bridge/log";
import { openCheckerEnd } from "../bridge/checker-end";
import { Symboliser } from "../report/symbols";
import { DEFAULT_SETTINGS } from "../settings/defaults";
import { Checker } from "./checker";
import { Program } from "./program";
import { Reporter } from "./reporter";
import { RunFolder } from "./run-folder";
import { findSuspects } from "./suspects";
import { tuneEngine } from "./tuning";

export interface Launch {
  readonly programId: number;
  /** The stem of this process's marks, or empty outside `vkpool run`. */
  readonly runMark: string;
  /** The package's dist folder. */
  readonly directory: string;
}

export async function main({ programId, runMark, directory }: Launch): Promise<void> {
  const channel = openCheckerEnd(join(directory, "libvkpool_checker_end.so"), programId);
  let timeout = DEFAULT_SETTINGS.checker_timeout_ms;
  // A slow symboliser should cost a finding its source line, not end validation.
  const symboliser = new Symboliser(() => {
    channel.beat();
    return Math.ceil(timeout / 2);
  });
  const program = new Program(programId);
  const run = runMark === "" ? undefined : new RunFolder(runMark);
  const reporter = new Reporter(program, symboliser, run);
  const checker = new Checker(program, {
    reporter,
    programId,
    packageEntry: join(directory, "index.js"),
    setTimeout(milliseconds) {
      timeout = milliseconds;
      channel.setTimeout(milliseconds);
      channel.beat();
    },
  });

  tuneEngine();
  await followLog(channel, checker.handle);
  checker.finish();
  run?.finish({
    pools: checker.model.created.pools,
    calls: checker.calls,
    asks: checker.asks,
    exited: channel.programExited(),
    lastCalls: program.lastCalls(),
    suspects: findSuspects(checker.model, program, reporter.lastError),
  });
}
