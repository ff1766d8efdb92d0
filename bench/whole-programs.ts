// Timing programs from their start to their end, as a test suite would.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../scripts/compile";
import { BUILD, DIST } from "../scripts/paths";
import { mpv, qtQuick, vkcube } from "../test/harness/real-programs";
import { environment, layerName, type Layer } from "./layers";
import { START_COMMAND } from "./workloads";

export interface WholeProgram {
  name: string;
  /** `scale` multiplies its length. */
  command: (scale: number) => string[];
  /** How many times the usual rounds it gets, since short ones are noisy. */
  repeats: number;
  isUnderRun?: boolean;
}

/** Times are in microseconds. */
export interface WholeSample {
  wall: number;
  checkerCpu: number;
  checkerPeakMegabytes: number;
}

const PROGRAMS = join(__dirname, "programs");
const DENO = join(PROGRAMS, `node_modules/@deno/linux-${process.arch}-glibc/deno`);

const suite =
  (processes: number, atOnce: number) =>
  (scale: number): string[] => [
    ...["sh", "-c", `seq ${processes * scale} | xargs -P ${atOnce} -I{} "$@"`, "sh"],
    ...START_COMMAND,
  ];

export const WHOLE_PROGRAMS: readonly WholeProgram[] = [
  { name: "start", command: () => START_COMMAND, repeats: 8 },
  { name: "suite", command: suite(20, 1), repeats: 1 },
  { name: "suite-in-run", command: suite(20, 1), repeats: 1, isUnderRun: true },
  { name: "parallel-suite-in-run", command: suite(40, 2), repeats: 1, isUnderRun: true },
  { name: "vkcube", command: (scale) => vkcube(100 * scale), repeats: 2 },
  { name: "mpv", command: (scale) => mpv("gpu-next", 100 * scale), repeats: 2 },
  { name: "qt-quick", command: (scale) => qtQuick(100 * scale), repeats: 2 },
  {
    name: "wgpu",
    command: (scale) => [
      DENO,
      "run",
      "--no-config",
      "--unstable-webgpu",
      join(PROGRAMS, "wgpu.mjs"),
      String(30 * scale),
    ],
    repeats: 2,
  },
];

/** Calls `use` with the name of a display of its own. */
export async function withDisplay(use: (display: string) => void): Promise<void> {
  const server = spawn("Xvfb", ["-displayfd", "1", "-nolisten", "tcp", "-noreset"], {
    stdio: ["ignore", "pipe", "ignore"],
  });
  try {
    const [number] = (await once(server.stdout, "data")) as [Buffer];
    use(`:${number.toString().trim()}`);
  } finally {
    server.kill();
  }
}

export interface WholeConditions {
  rounds: number;
  cores: readonly number[];
  scale: number;
  display: string;
}

function runOnce(
  command: string[],
  layer: Layer,
  { cores, display }: WholeConditions,
): WholeSample {
  const timed = compile({
    output: join(BUILD, "bench/timed"),
    sources: [join(PROGRAMS, "timed.c")],
    flags: [],
  });
  const result = join(BUILD, `bench/timed-${process.pid}.txt`);
  const env: NodeJS.ProcessEnv = {
    ...environment({}, layer),
    DISPLAY: display,
    DENO_NO_UPDATE_CHECK: "1",
    DENO_WEBGPU_BACKEND: "vulkan",
  };
  const { status, stderr } = spawnSync("taskset", ["-c", cores.join(), timed, result, ...command], {
    env,
    cwd: env.HOME,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const [wall = NaN, checkerCpu = NaN, peak = NaN] = readFileSync(result, "utf8")
    .split(" ")
    .map(Number);
  const wentUnchecked =
    layer === "vkpool" && (!checkerCpu || /vkpool: \w+ validating/.test(stderr));
  if (status !== 0 || wentUnchecked)
    throw new Error(`${command.join(" ")} with layer ${layerName(layer)} failed: ${stderr}`);
  return { wall, checkerCpu, checkerPeakMegabytes: peak / 1024 };
}

/** In each round the layers take turns. One more comes first, to fill the caches. */
export function measureWhole(
  { command: commandOf, repeats, isUnderRun }: WholeProgram,
  layers: readonly Layer[],
  conditions: WholeConditions,
): ((layer: Layer) => WholeSample)[] {
  const command = commandOf(conditions.scale);
  const underRun = [process.execPath, join(DIST, "cli.js"), "run", "--", ...command];
  runOnce(commandOf(1), "none", conditions);
  return Array.from({ length: repeats * conditions.rounds }, (_, round) => {
    const first = round % layers.length;
    const samples = new Map(
      [...layers.slice(first), ...layers.slice(0, first)].map((layer) => [
        layer,
        runOnce(layer === "vkpool" && isUnderRun ? underRun : command, layer, conditions),
      ]),
    );
    return (layer) => {
      const sample = samples.get(layer);
      if (!sample) throw new Error(`${layerName(layer)} was not measured`);
      return sample;
    };
  });
}
