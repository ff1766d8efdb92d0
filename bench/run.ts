// Prints the tables of docs/performance.md and docs/threads.md.
// VKPOOL_TEST_MANIFEST_DIR names the manifest folder of another build of vkpool to measure.
import { spawnSync } from "node:child_process";
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { currentKhronosLayer, systemKhronosLayer } from "../scripts/khronos-layers";
import { testDriver } from "../test/harness/programs";
import { steadyAsks } from "./asks";
import { layerName, type Layer } from "./layers";
import { measure, median, medianOf, type Conditions, type Round } from "./measure";
import { RACE_COLUMNS, RACE_SUBJECTS, raceFigures } from "./races";
import { COMPARED, SCALED, type Workload } from "./workloads";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" } },
  allowPositionals: true,
});
const USUAL: Conditions = { rounds: Number(values.rounds), slices: 12, cores: [0, 1] };

interface Comparison {
  title: string;
  workload: Workload;
  target: number;
  busy?: boolean;
}

const COMPARISONS: Comparison[] = [
  ...COMPARED.map((workload) => ({ title: workload.name, workload, target: workload.target })),
  ...COMPARED.flatMap(({ busyTarget: target, ...workload }) =>
    target === undefined ? [] : { title: `${workload.name}-busy`, workload, target, busy: true },
  ),
];

/** Long enough that the checker has warmed up within the shorter run. */
const LONG_RUNS: Workload[] = [
  { name: "frame", iterations: 2000 },
  { name: "uploads", iterations: 50_000 },
  { name: "scene", iterations: 2000 },
];

const WORKLOAD_NAMES = [
  ...COMPARISONS.map(({ title }) => title),
  ...SCALED.map(({ name }) => name),
];
const named = positionals.filter((word) => WORKLOAD_NAMES.includes(word));
const isChosen = (name: string): boolean => named.length === 0 || named.includes(name);

const time = (microseconds: number): string =>
  Math.abs(microseconds) < 1000
    ? `${Number(microseconds.toPrecision(3))} µs`
    : `${Number((microseconds / 1000).toPrecision(3))} ms`;
const megabytes = (amount: number): string => `${amount.toFixed(0)} MB`;
const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

function header(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
}

const added = (round: Round, layer: Layer): number => round(layer).wall - round("none").wall;

/** The faster peer is chosen once: choosing it in each round would choose that round's noise. */
function ratiosToFaster(rounds: readonly Round[], peers: readonly Layer[]): number[] {
  const wall = (layer: Layer): number => medianOf(rounds, layer, "wall");
  const faster = peers.reduce((best, peer) => (wall(peer) < wall(best) ? peer : best));
  return rounds.map((round) => added(round, "vkpool") / added(round, faster));
}

async function overhead(heading: string, cores: number[], targetForAll?: number): Promise<void> {
  const peers = [systemKhronosLayer(), currentKhronosLayer()];
  const layers: Layer[] = ["none", ...peers, "vkpool"];
  const times = ["No layer", ...peers.map(layerName), "vkpool"];
  header(heading, "Workload", ...times, "Ratio", "Range", "Target", "Asks", "Checker CPU");
  for (const { title, workload, busy, target: own } of COMPARISONS) {
    if (!isChosen(title)) continue;
    const rounds = await measure(workload, layers, { ...USUAL, cores, busy });
    const ratios = ratiosToFaster(rounds, peers);
    const target = targetForAll ?? own;
    const asks = await steadyAsks(workload);
    row(
      title,
      ...layers.map((layer) => time(medianOf(rounds, layer, "wall"))),
      median(ratios).toFixed(2),
      `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
      `${target.toFixed(2)}${median(ratios) <= target ? "" : ", missed"}`,
      asks === undefined ? "not counted" : Number(asks.toPrecision(3)),
      time(medianOf(rounds, "vkpool", "checkerCpu")),
    );
  }
}

/** On the test driver, which does no work, so that the layer's time is not lost in lavapipe's. */
async function scaling(): Promise<void> {
  header(
    "Scaling",
    "Workload",
    "Size",
    "Added by vkpool",
    "Checker CPU",
    "Program peak memory",
    "Checker peak memory",
  );
  const driver = testDriver();
  for (const { sizes, ...workload } of SCALED) {
    if (!isChosen(workload.name)) continue;
    for (const size of sizes) {
      const rounds = await measure({ ...workload, size, driver }, ["none", "vkpool"], USUAL);
      row(
        workload.name,
        size,
        time(median(rounds.map((round) => added(round, "vkpool")))),
        time(medianOf(rounds, "vkpool", "checkerCpu")),
        megabytes(medianOf(rounds, "vkpool", "programPeakMegabytes")),
        megabytes(medianOf(rounds, "vkpool", "checkerPeakMegabytes")),
      );
    }
  }
}

/** One round, since peaks vary little and these runs are long. */
async function memory(): Promise<void> {
  header(
    "Peak memory",
    "Workload",
    "Iterations",
    "Program, no layer",
    "Program, vkpool",
    "Checker",
  );
  for (const workload of LONG_RUNS) {
    if (!isChosen(workload.name)) continue;
    for (const slices of [1, 10]) {
      const rounds = await measure(workload, ["none", "vkpool"], { ...USUAL, rounds: 1, slices });
      row(
        workload.name,
        slices * workload.iterations,
        megabytes(medianOf(rounds, "none", "programPeakMegabytes")),
        megabytes(medianOf(rounds, "vkpool", "programPeakMegabytes")),
        megabytes(medianOf(rounds, "vkpool", "checkerPeakMegabytes")),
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
  const conditions = { ...USUAL, rounds: 5 * USUAL.rounds, slices: 1 };
  const cases: [string, Workload, "toFirstPool" | "wall"][] = [
    ["to the first pool, on lavapipe", { name: "pools", iterations: 1 }, "toFirstPool"],
    [
      "to the first pool, on the test driver",
      { name: "pools", iterations: 1, driver },
      "toFirstPool",
    ],
    [
      "a further instance, created and destroyed, on the test driver",
      { name: "instances", iterations: 20, driver },
      "wall",
    ],
    [
      "the same with a device, a fence and a pool",
      { name: "devices", iterations: 20, driver },
      "wall",
    ],
  ];
  for (const [title, workload, figure] of cases) {
    const rounds = await measure(workload, ["none", "vkpool"], conditions);
    row(title, time(medianOf(rounds, "none", figure)), time(medianOf(rounds, "vkpool", figure)));
  }
  row("a bare `node -e 0`", time(median(Array.from({ length: conditions.rounds }, bareNode))), "");
  const iterations = 3000;
  const idle = await measure({ name: "idle", iterations }, ["vkpool"], {
    ...conditions,
    rounds: 1,
  });
  row(
    "checker CPU for 3 idle seconds and two calls that ask",
    "",
    time(medianOf(idle, "vkpool", "checkerCpu") * iterations),
  );
}

function races(): void {
  header("Races caught", "Calls", ...RACE_COLUMNS);
  for (const [subject, title] of RACE_SUBJECTS) row(title, ...raceFigures(subject));
}

const SECTIONS = new Map<string, () => Promise<void> | void>([
  ["two-cores", () => overhead("Two cores", [0, 1])],
  ["one-core", () => overhead("One core", [0], 1)],
  ["scaling", scaling],
  ["memory", memory],
  ["start-up", startUp],
  ["races", races],
]);

const USAGE = `usage: npm run bench -- [--rounds N] [all | SECTION...] [WORKLOAD...]
sections: ${[...SECTIONS.keys()].join(" ")} (by default the first)
workloads of the first two: ${COMPARISONS.map(({ title }) => title).join(" ")}
of scaling: ${SCALED.map(({ name }) => name).join(" ")}
of memory: ${LONG_RUNS.map(({ name }) => name).join(" ")}`;

async function main(): Promise<void> {
  const sections = positionals.filter((word) => !named.includes(word));
  const unknown = sections.some((word) => word !== "all" && !SECTIONS.has(word));
  if (unknown || !Number.isInteger(USUAL.rounds) || USUAL.rounds < 1) {
    console.error(USAGE);
    process.exit(2);
  }
  if (sections.length === 0) sections.push("two-cores");
  console.log(
    `${cpus()[0]?.model ?? "unknown processor"}, ${cpus().length} cores, Node ${process.version}, ${USUAL.rounds} rounds`,
  );
  const otherBuild = process.env.VKPOOL_TEST_MANIFEST_DIR;
  if (otherBuild !== undefined) {
    // Workloads run in another folder.
    process.env.VKPOOL_TEST_MANIFEST_DIR = resolve(otherBuild);
    console.log(`vkpool from ${otherBuild}`);
  }
  for (const [name, run] of SECTIONS) {
    if (sections.includes("all") || sections.includes(name)) await run();
  }
}

void main();
