// Timing one workload under several layers.
//
// A virtual machine's speed drifts within seconds. So a round starts one process for each layer, and
// they take turns at short slices: whatever slows the machine then slows them alike.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { createInterface } from "node:readline";
import { environment, layerName, type Layer } from "./layers";
import { CheckerProcess, keepBusy, peakMegabytes } from "./processes";
import { commandLine, type Workload } from "./workloads";

export interface Conditions {
  rounds: number;
  slices: number;
  cores: readonly number[];
  /** Whether other processes keep those cores busy. */
  busy?: boolean;
}

/** Times are in microseconds. */
export interface Sample {
  /** Per iteration, over all slices, so that warming up and collecting garbage count. */
  wall: number;
  /** Per iteration. */
  checkerCpu: number;
  programPeakMegabytes: number;
  checkerPeakMegabytes: number;
}

export type Round = (layer: Layer) => Sample;

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** The workload's process under one layer. */
class Contestant {
  private readonly child: ChildProcessWithoutNullStreams;
  private readonly lines: AsyncIterator<string, undefined>;
  private readonly closed: Promise<unknown>;
  private stderr = "";
  private checker: CheckerProcess | undefined;
  private checkerCpuBefore = 0;
  private elapsed = 0;
  private iterations = 0;

  constructor(
    private readonly workload: Workload,
    readonly layer: Layer,
    { cores, slices }: Conditions,
  ) {
    const env = environment(workload, layer);
    const args = ["-c", cores.join(), ...commandLine(workload, slices)];
    this.child = spawn("taskset", args, { env, cwd: env.HOME });
    this.closed = new Promise((resolve) => this.child.on("close", resolve));
    this.child.stderr.on("data", (data: Buffer) => (this.stderr += data.toString()));
    this.lines = createInterface({ input: this.child.stdout })[Symbol.asyncIterator]();
  }

  async ready(): Promise<void> {
    await this.readTime();
    if (this.layer !== "vkpool") return;
    this.checker = CheckerProcess.watching(this.child.pid);
    this.checker.pause();
    this.checkerCpuBefore = this.checker.cpuMicroseconds();
  }

  /** The checker runs only while its program does, so the slices add up to one unbroken run. */
  async runSlice(): Promise<void> {
    this.checker?.resume();
    this.child.stdin.write("\n");
    this.elapsed += await this.readTime();
    this.checker?.pause();
    this.iterations += this.workload.iterations;
  }

  sample(): Sample {
    const checkerCpu = (this.checker?.cpuMicroseconds() ?? 0) - this.checkerCpuBefore;
    return {
      wall: this.elapsed / this.iterations,
      checkerCpu: checkerCpu / this.iterations,
      programPeakMegabytes: peakMegabytes(String(this.child.pid)),
      checkerPeakMegabytes: this.checker?.peakMegabytes() ?? 0,
    };
  }

  async stop(): Promise<void> {
    this.checker?.resume();
    this.child.kill();
    await this.closed;
  }

  /** A layer that has reported something was not measured doing its usual work. */
  private async readTime(): Promise<number> {
    const { value: line = "" } = await this.lines.next();
    if (/^[\d.]+$/.test(line) && this.stderr === "") return Number(line);
    await this.stop();
    const failed = `${this.workload.name} with layer ${layerName(this.layer)} failed`;
    throw new Error(`${failed}: ${line}${this.stderr}`);
  }
}

async function runRound(
  workload: Workload,
  layers: readonly Layer[],
  conditions: Conditions,
): Promise<Round> {
  const contestants: Contestant[] = [];
  let stopBusyProcesses: (() => void) | undefined;
  try {
    for (const layer of layers) {
      const contestant = new Contestant(workload, layer, conditions);
      contestants.push(contestant);
      await contestant.ready();
    }
    if (conditions.busy) stopBusyProcesses = keepBusy(conditions.cores);
    for (let slice = 0; slice < conditions.slices; slice++) {
      // Each goes first in its turn.
      const first = slice % contestants.length;
      for (const contestant of [...contestants.slice(first), ...contestants.slice(0, first)])
        await contestant.runSlice();
    }
    const samples = new Map(contestants.map((each) => [each.layer, each.sample()]));
    return (layer) => {
      const sample = samples.get(layer);
      if (!sample) throw new Error(`${layerName(layer)} was not measured`);
      return sample;
    };
  } finally {
    stopBusyProcesses?.();
    await Promise.all(contestants.map((contestant) => contestant.stop()));
  }
}

/** Each round has new processes, since one may be lucky in where its memory and threads land. */
export async function measure(
  workload: Workload,
  layers: readonly Layer[],
  conditions: Conditions,
): Promise<Round[]> {
  const rounds: Round[] = [];
  while (rounds.length < conditions.rounds)
    rounds.push(await runRound(workload, layers, conditions));
  return rounds;
}

export const medianOf = <Figure extends string>(
  rounds: readonly ((layer: Layer) => Record<Figure, number>)[],
  layer: Layer,
  figure: Figure,
): number => median(rounds.map((round) => round(layer)[figure]));
