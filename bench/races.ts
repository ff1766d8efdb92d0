// How often each layer catches two threads that share a pool or a queue, and seldom overlap.
import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { compile, filesIn } from "../scripts/compile";
import { currentKhronosLayer } from "../scripts/khronos-layers";
import { BUILD, ROOT } from "../scripts/paths";
import { environment, type Layer } from "./layers";

const RUNS = 20;
/** A true race can hang the driver. */
const TIMEOUT_MILLISECONDS = 10_000;
const SOURCES = join(ROOT, "test/findings/programs");

export const RACE_SUBJECTS = [
  ["record", "recording"],
  ["allocate", "allocate and free beside recording"],
  ["submit", "submits"],
] as const;

export const RACE_COLUMNS = [
  "Khronos",
  "vkpool",
  "`race_hunt`",
  "With a mutex: findings",
  "With a mutex: longest run",
];

interface Run {
  findings: string[];
  seconds: number;
  hasFinished: boolean;
}

function runs(args: string[], layer: Layer, hunts = false): Run[] {
  const program = compile({
    output: join(BUILD, "bench/racers"),
    sources: ["racers.c", "app.c"].map((name) => join(SOURCES, name)),
    headers: filesIn(SOURCES, ".h"),
    flags: ["-O2", "-g", `-I${ROOT}/test/driver`, "-Wno-unused-parameter", "-lvulkan", "-ldl"],
  });
  const env = {
    ...environment({}, layer),
    VK_VKPOOL_VALIDATION_RACE_HUNT: String(hunts),
  };
  return Array.from({ length: RUNS }, (_, seed) => {
    const start = performance.now();
    const { stdout, status } = spawnSync(program, [String(seed), ...args], {
      env,
      encoding: "utf8",
      timeout: TIMEOUT_MILLISECONDS,
    });
    return {
      findings: stdout.match(/^finding .*/gm) ?? [],
      seconds: (performance.now() - start) / 1000,
      hasFinished: status === 0,
    };
  });
}

const caught = (all: readonly Run[]): string =>
  `${all.filter(({ findings }) => findings.some((id) => id.includes("Threading"))).length} of ${RUNS}`;

/** One for each of RACE_COLUMNS. */
export function raceFigures(subject: string): string[] {
  const twins = runs([subject, "locked"], "vkpool", true);
  if (twins.some(({ hasFinished }) => !hasFinished)) throw new Error(`a locked ${subject} failed`);
  return [
    caught(runs([subject], currentKhronosLayer())),
    caught(runs([subject], "vkpool")),
    caught(runs([subject], "vkpool", true)),
    String(twins.flatMap(({ findings }) => findings).length),
    `${Math.max(...twins.map(({ seconds }) => seconds)).toFixed(2)} s`,
  ];
}
