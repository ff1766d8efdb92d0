// Running one workload under each layer in turn.
import { spawn } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { compile, filesIn } from "../scripts/compile";
import { lavapipeEnvironment } from "../scripts/lavapipe";
import { BUILD, ROOT } from "../scripts/paths";

const LAYERS = {
  none: "",
  khronos: "VK_LAYER_KHRONOS_validation",
  vkpool: "VK_LAYER_VKPOOL_validation",
};
export type Layer = keyof typeof LAYERS;

export interface Workload {
  name: string;
  iterations: number;
  size?: number;
  /** For `taskset -c`. */
  cores?: string;
  /** A driver's manifest, in place of lavapipe's. */
  driver?: string;
}

export interface Sample {
  /** Microseconds per iteration. */
  wall: number;
  checkerCpu: number;
  checkerPeakMegabytes: number;
}

const program = compile({
  output: join(BUILD, "bench/workloads"),
  sources: filesIn(__dirname, ".c"),
  headers: filesIn(__dirname, ".h"),
  flags: ["-O2", "-g", "-lvulkan"],
});

export const median = (values: readonly number[]): number =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? NaN;

function readProc(path: string): string {
  try {
    return readFileSync(`/proc/${path}`, "utf8");
  } catch {
    return "";
  }
}

function findChecker(programId: number | undefined): string | undefined {
  return readdirSync("/proc").find((id) => {
    const [, script, , watched] = readProc(`${id}/cmdline`).split("\0");
    return script?.endsWith("start-checker.js") === true && watched === String(programId);
  });
}

function cpuMicroseconds(id: string | undefined): number {
  if (id === undefined) return 0;
  return readdirSync(`/proc/${id}/task`).reduce(
    (sum, task) => sum + parseInt(readProc(`${id}/task/${task}/schedstat`), 10) / 1000,
    0,
  );
}

async function sample(
  { name, iterations, size = 0, cores = "0,1", driver }: Workload,
  layer: Layer,
): Promise<Sample> {
  const env = {
    PATH: process.env.PATH,
    ...lavapipeEnvironment(),
    ...(driver === undefined ? {} : { VK_ICD_FILENAMES: driver, VK_DRIVER_FILES: driver }),
    VK_ADD_LAYER_PATH: join(ROOT, "manifest"),
    VK_INSTANCE_LAYERS: LAYERS[layer],
  };
  const child = spawn("taskset", ["-c", cores, program, name, String(iterations), String(size)], {
    env,
    cwd: BUILD,
  });
  const closed = new Promise((resolve) => child.on("close", resolve));
  let complaints = "";
  child.stderr.on("data", (data: Buffer) => (complaints += data.toString()));
  const result = { wall: NaN, checkerCpu: 0, checkerPeakMegabytes: 0 };
  let checker: string | undefined;
  for await (const line of createInterface({ input: child.stdout })) {
    if (layer === "vkpool") checker ??= findChecker(child.pid);
    result.checkerCpu = cpuMicroseconds(checker) / iterations - result.checkerCpu;
    result.checkerPeakMegabytes =
      Number(/VmHWM:\s*(\d+)/.exec(readProc(`${checker ?? ""}/status`))?.[1] ?? 0) / 1024;
    if (line !== "ready") result.wall = Number(line);
    if (line !== "ready" && Number.isNaN(result.wall)) complaints += line;
    child.stdin.write("\n");
  }
  await closed;
  // A layer that reported something, or never ran, was not measured doing its usual work.
  if (layer === "vkpool" && checker === undefined) complaints += "the checker did not run";
  if (complaints !== "" || Number.isNaN(result.wall))
    throw new Error(`${name} with layer ${layer} failed: ${complaints}`);
  return result;
}

/** Medians of interleaved rounds, so that a slow minute on the machine hits every layer alike. */
export async function measure<L extends Layer>(
  workload: Workload,
  layers: readonly L[],
  rounds: number,
): Promise<Record<L, Sample>> {
  const samples = layers.map((): Sample[] => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, layer] of layers.entries())
      samples[index]?.push(await sample(workload, layer));
  }
  const medians = samples.map((all): Sample => ({
    wall: median(all.map(({ wall }) => wall)),
    checkerCpu: median(all.map(({ checkerCpu }) => checkerCpu)),
    checkerPeakMegabytes: median(all.map(({ checkerPeakMegabytes }) => checkerPeakMegabytes)),
  }));
  return Object.fromEntries(layers.map((layer, index) => [layer, medians[index]])) as Record<
    L,
    Sample
  >;
}
