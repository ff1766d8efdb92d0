// Runs the shim's tests again with sanitizers in the shim. Needs a build, and GCC.
// Usage: npm run sanitize [address|thread]
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { layerEnvironment, puppet, testDriver } from "../test/harness/programs";
import { buildShim } from "./build-layer";
import { BUILD, DIST, ROOT } from "./paths";

interface Sanitizer {
  name: string;
  flags: string[];
  runtime: string;
  /** A function of the runtime that only instrumented code calls. */
  symbol: string;
  options: Record<string, string>;
}

const COMPILER = "gcc";
const SUITES = [
  "test/rules/built-in",
  "test/layer/scenarios",
  "test/layer/messengers",
  "test/layer/record",
  "test/registry/wild-pointers",
  "test/faults/program-habits",
  "test/faults/checker-fails",
];
/** The player's cases of single rules are many, and differ little in what the shim does. */
const TESTS = "^(?!\\S+ by the player )";

const SANITIZERS: Sanitizer[] = [
  {
    name: "address",
    flags: ["-fsanitize=address,undefined", "-fno-sanitize-recover=all"],
    runtime: "libasan.so",
    symbol: "__asan_report_load8",
    // Test programs and drivers leak on purpose. test/faults/launch.test.ts looks for the shim's leaks.
    options: { ASAN_OPTIONS: "detect_leaks=0", UBSAN_OPTIONS: "print_stacktrace=1" },
  },
  {
    name: "thread",
    flags: ["-fsanitize=thread"],
    runtime: "libtsan.so",
    symbol: "__tsan_write8",
    // Drivers are not instrumented, so their atomics are invisible and their threads seem to race.
    options: { TSAN_OPTIONS: "ignore_noninstrumented_modules=1:atexit_sleep_ms=0" },
  },
];

/** A copy of the package with an instrumented shim. Returns the shim's path. */
function buildPackage(folder: string, { flags }: Sanitizer): string {
  cpSync(join(ROOT, "manifest"), join(folder, "manifest"), { recursive: true });
  cpSync(DIST, join(folder, "dist"), {
    recursive: true,
    filter: (path) => !basename(path).startsWith("libVkLayer"),
  });
  return buildShim(
    join(folder, "dist"),
    ["-O1", "-g", "-fno-omit-frame-pointer", ...flags],
    COMPILER,
  );
}

/** Asks the dynamic linker whether a test program runs this shim, bound to the sanitizer. */
function proveInstrumented(shim: string, { symbol }: Sanitizer): void {
  const { stderr, status } = spawnSync(puppet(), {
    input: "instance i\n",
    env: layerEnvironment(testDriver(), { LD_DEBUG: "bindings", LD_BIND_NOW: "1" }),
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const binder = new RegExp(`binding file (.*libVkLayer_vkpool\\.so) .*\`${symbol}'`).exec(stderr);
  if (status !== 0 || join(binder?.[1] ?? "") !== shim)
    throw new Error(`the tests would not run ${shim} with its sanitizer`);
}

/** Its tests have their environment by the time that it first awaits. */
async function passes(sanitizer: Sanitizer, workers: number): Promise<boolean> {
  const folder = join(BUILD, "sanitize", sanitizer.name);
  const shim = buildPackage(folder, sanitizer);
  // Reports go to files, so that they count even where a test expects its program to fail.
  const reports = join(folder, "reports");
  rmSync(reports, { recursive: true, force: true });
  mkdirSync(reports);
  const runtime = execFileSync(COMPILER, [`-print-file-name=${sanitizer.runtime}`]);
  process.env.VKPOOL_TEST_PRELOAD = runtime.toString().trim();
  process.env.VKPOOL_TEST_MANIFEST_DIR = join(folder, "manifest");
  for (const [variable, options] of Object.entries(sanitizer.options))
    process.env[variable] = `${options}:log_path="${join(reports, "report")}"`;

  proveInstrumented(shim, sanitizer);
  const options = [`--maxWorkers=${workers}`, `--testNamePattern=${TESTS}`];
  const args = [require.resolve("jest/bin/jest"), ...options, ...SUITES];
  const jest = spawn(process.execPath, args, { cwd: ROOT, stdio: "inherit" });
  const [status] = (await once(jest, "exit")) as [number | null];
  const names = readdirSync(reports);
  for (const name of names.slice(0, 5)) console.error(readFileSync(join(reports, name), "utf8"));
  console.error(`${sanitizer.name} sanitizer: ${names.length} reports in ${reports}`);
  return status === 0 && names.length === 0;
}

const [only] = process.argv.slice(2);
const chosen = SANITIZERS.filter(({ name }) => only === undefined || name === only);
if (chosen.length === 0) throw new Error("usage: sanitize.ts [address|thread]");
// Side by side, since one long suite would leave a core idle.
void Promise.all(chosen.map((sanitizer) => passes(sanitizer, 2 / chosen.length))).then(
  (results) => {
    if (!results.every(Boolean)) process.exitCode = 1;
  },
);
