// The workloads, and the program that runs them.
import { dirname, join } from "node:path";
import { compile, filesIn } from "../scripts/compile";
import { BUILD } from "../scripts/paths";

export interface Workload {
  /** As in main.c. */
  name: string;
  /** In one slice. */
  iterations: number;
  size?: number;
  /** A driver's manifest, in place of lavapipe's. */
  driver?: string;
}

export interface Compared extends Workload {
  /** The most that vkpool may add, as a share of what the faster Khronos layer adds. */
  target: number;
  /** The same while other processes keep every core busy, if that is measured. */
  busyTarget?: number;
}

export const COMPARED: readonly Compared[] = [
  { name: "pools", iterations: 10_000, target: 0.25 },
  { name: "one-shot", iterations: 1500, target: 0.25 },
  { name: "frame", iterations: 20, target: 0.1 },
  { name: "threads", iterations: 500, target: 0.1 },
  { name: "paced", iterations: 4, target: 1 },
  { name: "secondaries", iterations: 20, target: 1 },
  { name: "uploads", iterations: 1000, target: 0.25, busyTarget: 0.5 },
  { name: "passes", iterations: 40, target: 0.1 },
  { name: "engine", iterations: 60, target: 0.2, busyTarget: 0.5 },
  { name: "scene", iterations: 60, target: 0.2 },
  { name: "pipelines", iterations: 167, target: 0.5 },
  { name: "same-pipeline", iterations: 167, target: 0.5 },
];

export interface Scaled extends Workload {
  sizes: readonly [smallest: number, ...larger: number[]];
  /** Whether it needs a feature that lavapipe lacks. */
  testDriverOnly?: boolean;
}

/** An iteration of each should cost the same at every size. */
export const SCALED: readonly Scaled[] = [
  { name: "live-buffers", iterations: 8000, sizes: [1000, 10_000, 100_000] },
  { name: "pending", iterations: 16_000, sizes: [1000, 10_000, 100_000] },
  { name: "many-pools", iterations: 16_000, sizes: [1, 30, 1000] },
  { name: "live-objects", iterations: 16_000, sizes: [1000, 1_000_000] },
  { name: "recordings", iterations: 16_000, sizes: [10, 100_000] },
  { name: "bindless", iterations: 80_000, sizes: [16, 1_000_000], testDriverOnly: true },
];

const ownFiles = (ending: string): string[] =>
  filesIn(__dirname, ending).filter((path) => dirname(path) === __dirname);

const program = compile({
  output: join(BUILD, "bench/workloads"),
  sources: ownFiles(".c"),
  headers: ownFiles(".h"),
  flags: ["-O2", "-g", "-lvulkan"],
});

export const START_COMMAND = [program, "start"];

export function commandLine(
  { name, size = 0, iterations }: Workload,
  slices: number,
): [string, ...string[]] {
  return [program, name, ...[size, slices, iterations].map(String)];
}
