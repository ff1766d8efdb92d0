// Fuzzes what vkpool parses itself: the shim's copier, the log decoder, settings and SPIR-V.
// Usage: npm run fuzz -- [seconds for each]. Without an argument it is brief, and always the same.
import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { LAYER, LAYER_INCLUDES, layerHeaders } from "./build-layer";
import { compile } from "./compile";
import { BUILD, GENERATED_C, ROOT } from "./paths";

const OUTPUT = join(BUILD, "fuzz");
const BRIEF_COPIER_RUNS = 100_000;
/** fast-check counts runs, not time. These are rough rates, in runs a second. */
const SUITE_RATES = {
  "test/fuzz/log.test.ts": 70,
  "test/fuzz/settings.test.ts": 40,
  "test/spirv/fuzz.test.ts": 600,
};
const BRIEF_SECONDS = 5;

function fuzzCopier(seconds: number | undefined): void {
  const sources = [
    "capture/copier.c",
    "capture/reading.c",
    "channel/payload.c",
    "os/linux/memory.c",
    "os/linux/files.c",
    "os/linux/futex.c",
  ];
  const target = compile({
    output: join(OUTPUT, "capture"),
    sources: [
      join(ROOT, "test/fuzz/capture.c"),
      join(GENERATED_C, "shapes.c"),
      ...sources.map((name) => join(LAYER, name)),
    ],
    headers: layerHeaders(),
    flags: [
      ...LAYER_INCLUDES,
      "-Wl,--wrap=os_readable",
      ...["-g", "-O1", "-fsanitize=fuzzer,address,undefined", "-fno-sanitize-recover=all"],
    ],
    compiler: "clang",
  });
  const corpus = join(OUTPUT, "corpus");
  mkdirSync(corpus, { recursive: true });
  const extent =
    seconds === undefined
      ? ["-seed=1", `-runs=${BRIEF_COPIER_RUNS}`]
      : [`-max_total_time=${seconds}`, corpus];
  const common = ["-max_len=1536", "-len_control=0", "-timeout=30", "-verbosity=0"];
  execFileSync(target, [...common, "-print_final_stats=1", "-print_funcs=0", ...extent], {
    cwd: OUTPUT,
    stdio: "inherit",
  });
}

function fuzzSuite(file: string, runs: number): void {
  const jest = require.resolve("jest/bin/jest");
  execFileSync(process.execPath, [jest, "-i", "--testTimeout=2000000000", file], {
    cwd: ROOT,
    env: { ...process.env, VKPOOL_FUZZ_RUNS: String(runs) },
    stdio: "inherit",
  });
}

const [given] = process.argv.slice(2);
if (given !== undefined && !/^[1-9]\d*$/.test(given)) {
  console.error("usage: npm run fuzz -- [seconds]");
  process.exit(2);
}
const seconds = given === undefined ? undefined : Number(given);
fuzzCopier(seconds);
for (const [file, rate] of Object.entries(SUITE_RATES))
  fuzzSuite(file, rate * (seconds ?? BRIEF_SECONDS));
