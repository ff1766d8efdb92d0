// Prints the tables of docs/performance.md and docs/threads.md.
// VKPOOL_TEST_MANIFEST_DIR names the manifest folder of another build of vkpool to measure.
import { cpus } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { currentKhronosLayer, systemKhronosLayer } from "../scripts/khronos-layers";
import { testDriver } from "../test/harness/programs";
import { steadyAsks } from "./asks";
import { layerName, type Layer } from "./layers";
import { measure, median, medianOf } from "./measure";
import { RACE_COLUMNS, RACE_SUBJECTS, raceFigures } from "./races";
import { RATIO_COLUMNS, header, megabytes, ratioCells, row, time } from "./table";
import { WHOLE_PROGRAMS, measureWhole, withDisplay } from "./whole-programs";
import { COMPARED, SCALED } from "./workloads";

const { values, positionals } = parseArgs({
  options: {
    quick: { type: "boolean" },
    rounds: { type: "string" },
    cores: { type: "string", default: "2" },
    scale: { type: "string", default: "1" },
  },
  allowPositionals: true,
});
const [rounds, coreCount, scale] = [
  Number(values.rounds ?? (values.quick ? 1 : 5)),
  Number(values.cores),
  Number(values.scale),
];
const conditions = {
  rounds,
  slices: 12,
  cores: Array.from({ length: coreCount }, (_, core) => core),
};

const COMPARISONS = [
  ...COMPARED.map((workload) => ({
    title: workload.name,
    workload,
    target: workload.target,
    busy: false,
  })),
  ...COMPARED.flatMap(({ busyTarget: target, ...workload }) =>
    target === undefined ? [] : { title: `${workload.name}-busy`, workload, target, busy: true },
  ),
];

const ROWS = {
  programs: WHOLE_PROGRAMS.map(({ name }) => name),
  workloads: COMPARISONS.map(({ title }) => title),
  scaling: SCALED.map(({ name }) => name),
};
const named = positionals.filter((word) => Object.values(ROWS).flat().includes(word));
const isChosen = (name: string): boolean => named.length === 0 || named.includes(name);

const PEERS = [systemKhronosLayer(), currentKhronosLayer()];
const LAYERS: Layer[] = ["none", ...PEERS, "vkpool"];
const COMPARING_COLUMNS = ["No layer", ...PEERS.map(layerName), "vkpool", ...RATIO_COLUMNS];

function programs(display: string): void {
  header("Whole programs", "Program", ...COMPARING_COLUMNS, "Checker CPU", "Checker memory");
  for (const program of WHOLE_PROGRAMS.filter(({ name }) => isChosen(name))) {
    const measured = measureWhole(program, LAYERS, { ...conditions, scale, display });
    row(
      program.name,
      ...LAYERS.map((layer) => time(medianOf(measured, layer, "wall"))),
      ...ratioCells(measured, PEERS, 1),
      time(medianOf(measured, "vkpool", "checkerCpu")),
      megabytes(medianOf(measured, "vkpool", "checkerPeakMegabytes")),
    );
  }
}

async function workloads(): Promise<void> {
  header(
    "Workloads",
    "Workload",
    ...COMPARING_COLUMNS,
    "Asks",
    "Checker CPU",
    "Checker memory",
    "Shim memory",
  );
  for (const { title, workload, busy, target } of COMPARISONS) {
    if (!isChosen(title)) continue;
    const iterations = scale * workload.iterations;
    const measured = await measure({ ...workload, iterations }, LAYERS, { ...conditions, busy });
    const peak = (layer: Layer): number => medianOf(measured, layer, "programPeakMegabytes");
    const asks = await steadyAsks(workload);
    row(
      title,
      ...LAYERS.map((layer) => time(medianOf(measured, layer, "wall"))),
      // On one core the checker's time is the program's too.
      ...ratioCells(measured, PEERS, coreCount > 1 ? target : 1),
      asks === undefined ? "not counted" : Number(asks.toPrecision(3)),
      time(medianOf(measured, "vkpool", "checkerCpu")),
      megabytes(medianOf(measured, "vkpool", "checkerPeakMegabytes")),
      megabytes(peak("vkpool") - peak("none")),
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
    "Checker memory",
    "Program memory",
  );
  const driver = testDriver();
  for (const { sizes, ...workload } of SCALED.filter(({ name }) => isChosen(name))) {
    for (const size of sizes) {
      const iterations = scale * workload.iterations;
      const measured = await measure(
        { ...workload, iterations, size, driver },
        ["none", "vkpool"],
        conditions,
      );
      row(
        workload.name,
        size,
        time(median(measured.map((round) => round("vkpool").wall - round("none").wall))),
        time(medianOf(measured, "vkpool", "checkerCpu")),
        megabytes(medianOf(measured, "vkpool", "checkerPeakMegabytes")),
        megabytes(medianOf(measured, "vkpool", "programPeakMegabytes")),
      );
    }
  }
}

function races(): void {
  header("Races caught", "Calls", ...RACE_COLUMNS);
  for (const [subject, title] of RACE_SUBJECTS) row(title, ...raceFigures(subject));
}

const SECTIONS = {
  programs: () => withDisplay(programs),
  workloads,
  scaling,
  races,
};

const USAGE = `usage: npm run bench -- [--quick] [--rounds N] [--cores N] [--scale N] [all | SECTION... | ROW...]
sections: ${Object.keys(SECTIONS).join(" ")} (by default the first two)
${Object.entries(ROWS)
  .map(([section, names]) => `rows of ${section}: ${names.join(" ")}`)
  .join("\n")}`;

function chosenSections(): string[] {
  if (positionals.includes("all")) return Object.keys(SECTIONS);
  if (positionals.length === 0) return ["programs", "workloads"];
  const withRows = Object.entries(ROWS).filter(([, names]) =>
    names.some((name) => named.includes(name)),
  );
  return [
    ...positionals.filter((word) => !named.includes(word)),
    ...withRows.map(([section]) => section),
  ];
}

async function main(): Promise<void> {
  const sections = chosenSections();
  const areCounts = [rounds, coreCount, scale].every(
    (count) => Number.isInteger(count) && count > 0,
  );
  if (!areCounts || sections.some((word) => !(word in SECTIONS))) {
    console.error(USAGE);
    process.exit(2);
  }
  console.log(
    `${cpus()[0]?.model ?? "unknown processor"}, Node ${process.version}; cores ${coreCount}, rounds ${rounds}, scale ${scale}`,
  );
  const otherBuild = process.env.VKPOOL_TEST_MANIFEST_DIR;
  if (otherBuild !== undefined) {
    // Workloads run in another folder.
    process.env.VKPOOL_TEST_MANIFEST_DIR = resolve(otherBuild);
    console.log(`vkpool from ${otherBuild}`);
  }
  for (const [name, run] of Object.entries(SECTIONS)) if (sections.includes(name)) await run();
}

void main();
