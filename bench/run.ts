// Prints the tables of docs/performance.md.
// Usage: npm run bench -- [--rounds N] [overhead] [one-core] [scaling] [start-up]
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { testDriver } from "../test/harness/programs";
import { measure, median, type Workload } from "./measure";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "9" } },
  allowPositionals: true,
});
const rounds = Number(values.rounds);

/** `target` is the most that vkpool may add, as a share of what the Khronos layer adds. */
const WORKLOADS: (Workload & { target: number })[] = [
  { name: "pools", iterations: 100_000, target: 0.25 },
  { name: "one-shot", iterations: 20_000, target: 0.25 },
  { name: "frame", iterations: 300, target: 0.1 },
  { name: "threads", iterations: 20_000, target: 0.1 },
  { name: "paced", iterations: 60, target: 1 },
  { name: "secondaries", iterations: 300, target: 1 },
];

const SCALING = [
  { name: "live-buffers", iterations: 100_000, sizes: [1000, 10_000, 100_000] },
  { name: "pending", iterations: 200_000, sizes: [1000, 10_000, 100_000] },
  { name: "many-pools", iterations: 200_000, sizes: [1, 30, 1000] },
];

const time = (microseconds: number): string =>
  Math.abs(microseconds) < 1000
    ? `${Number(microseconds.toPrecision(3))} µs`
    : `${Number((microseconds / 1000).toPrecision(3))} ms`;
const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

function header(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
}

async function overhead(title: string, cores: string, targetForAll?: number): Promise<void> {
  header(title, "Workload", "No layer", "Khronos", "vkpool", "Ratio", "Target", "Checker CPU");
  for (const { target: own, ...workload } of WORKLOADS) {
    const { none, khronos, vkpool } = await measure(
      { ...workload, cores },
      ["none", "khronos", "vkpool"],
      rounds,
    );
    const ratio = (vkpool.wall - none.wall) / (khronos.wall - none.wall);
    const target = targetForAll ?? own;
    const verdict = `${target.toFixed(2)}${ratio <= target ? "" : ", missed"}`;
    row(
      workload.name,
      time(none.wall),
      time(khronos.wall),
      time(vkpool.wall),
      ratio.toFixed(2),
      verdict,
      time(vkpool.checkerCpu),
    );
  }
}

/** On the test driver, which does no work, so that the layer's time is not lost in lavapipe's. */
async function scaling(): Promise<void> {
  header("Scaling", "Workload", "Size", "Added by vkpool", "Checker CPU", "Checker peak memory");
  for (const { sizes, ...workload } of SCALING) {
    for (const size of sizes) {
      const { none, vkpool } = await measure(
        { ...workload, size, driver: testDriver() },
        ["none", "vkpool"],
        rounds,
      );
      row(
        workload.name,
        size,
        time(vkpool.wall - none.wall),
        time(vkpool.checkerCpu),
        `${vkpool.checkerPeakMegabytes.toFixed(0)} MB`,
      );
    }
  }
}

function bareNode(): number {
  const start = performance.now();
  spawnSync(process.execPath, ["-e", "0"], { env: {} });
  return 1000 * (performance.now() - start);
}

async function startUp(): Promise<void> {
  header("Start-up and idling", "Measure", "No layer", "vkpool");
  const driver = testDriver();
  const cases: [string, Workload][] = [
    ["to the first pool, on lavapipe", { name: "start-up", iterations: 1 }],
    ["to the first pool, on the test driver", { name: "start-up", iterations: 1, driver }],
    [
      "a further instance, created and destroyed, on the test driver",
      { name: "instances", iterations: 20, driver },
    ],
    ["the same with a device, a fence and a pool", { name: "devices", iterations: 20, driver }],
  ];
  for (const [title, workload] of cases) {
    const { none, vkpool } = await measure(workload, ["none", "vkpool"], 3 * rounds);
    row(title, time(none.wall), time(vkpool.wall));
  }
  row("a bare `node -e 0`", time(median(Array.from({ length: 3 * rounds }, bareNode))), "");
  const iterations = 3000;
  const { vkpool } = await measure({ name: "idle", iterations }, ["vkpool"], 1);
  row(
    "checker CPU for 3 idle seconds and two calls that ask",
    "",
    time(vkpool.checkerCpu * iterations),
  );
}

const SECTIONS = {
  overhead: () => overhead("Two cores", "0,1"),
  "one-core": () => overhead("One core", "0", 1),
  scaling,
  "start-up": startUp,
};

async function main(): Promise<void> {
  console.log(
    `${cpus()[0]?.model ?? "unknown processor"}, ${cpus().length} cores, Node ${process.version}, ${rounds} rounds`,
  );
  for (const [name, run] of Object.entries(SECTIONS)) {
    if (positionals.length === 0 || positionals.includes(name)) await run();
  }
}

void main();
