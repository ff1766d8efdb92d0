// The checker process. start.ts calls this once it knows that Node and the shim fit.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { openCheckerEnd, type CheckerEnd, type Client } from "../bridge/checker-end";
import { followLog } from "../bridge/log";
import { Symboliser } from "../symbols/symbols";
import { OWN_FILES } from "../system/package-files";
import { Checker } from "./checker";
import { awaitNextProgram } from "./process/idle";
import { holdsPipe } from "./output/log-file";
import { Patience } from "./process/patience";
import { Program } from "./program";
import { Reporter } from "./reporting/reporter";
import { RunFolder } from "./run/folder";
import { findSuspects } from "./reporting/suspects";
import { tuneEngine } from "./process/tuning";

/** A larger checker is not worth keeping idle. */
const MOST_IDLE_BYTES = 200 << 20;

export interface Launch {
  /** Changes as the checker goes from one program to the next. */
  client: Client;
  /** The stem of the files by which idle checkers offer themselves, or empty outside `vkpool run`. */
  readonly offers: string;
  /** The package's dist folder. */
  readonly directory: string;
}

/** Until the program has ended. Returns whether this process is as good as new for another. */
async function serve(channel: CheckerEnd, { client, directory }: Launch): Promise<boolean> {
  const { programId, runMark } = client;
  const patience = new Patience(channel);
  // A slow symboliser should cost a finding its source line, not end validation.
  const symboliser = new Symboliser(() => {
    patience.beat();
    return Math.ceil(patience.timeout / 2);
  });
  const program = new Program(programId);
  const run = runMark === "" ? undefined : new RunFolder(runMark);
  const reporter = new Reporter(program, symboliser, run);
  const checker = new Checker(program, {
    reporter,
    programId,
    packageEntry: join(directory, "index.js"),
    precomputedStates: () =>
      JSON.parse(readFileSync(join(directory, "precomputed.json"), "utf8")) as string[],
    patience,
  });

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
  return (
    run?.problems.length === 0 &&
    !checker.hasRunUsersRules &&
    !holdsPipe() &&
    process.memoryUsage.rss() < MOST_IDLE_BYTES
  );
}

export async function main(launch: Launch): Promise<void> {
  const end = openCheckerEnd(join(launch.directory, OWN_FILES.checkerEnd), launch.client);
  const retune = tuneEngine();
  const channel: CheckerEnd = {
    ...end,
    next(tail, replied) {
      const bytes = end.next(tail, replied);
      retune(bytes);
      return bytes;
    },
  };
  while (await serve(channel, launch)) {
    const next = awaitNextProgram(channel, launch.offers);
    if (!next) return;
    launch.client = next;
  }
}
