// Compiling C, for the build, the tests and the benchmark.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  readdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { basename, dirname, join, relative, sep } from "node:path";
import { BUILD, ROOT } from "./paths";

export const C_FLAGS = ["-std=c11", "-D_GNU_SOURCE", "-Wall", "-Wextra", "-pthread"];

export interface Target {
  output: string;
  sources: readonly string[];
  /** Placed after the sources, so they may name libraries. */
  flags: readonly string[];
  /** Files besides the sources whose change calls for a new build. */
  headers?: readonly string[];
  /** Defaults to $CC, or cc. A C++ compiler gets no C flags. */
  compiler?: string;
}

/** Every file below `folder` whose name ends in `ending`. */
export function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(ending))
    .sort()
    .map((name) => join(folder, name));
}

/** Of a command and of what its input files hold. A missing file counts as empty. */
export function digestOf(command: readonly string[], inputs: readonly string[]): string {
  const hash = createHash("sha256").update(JSON.stringify(command));
  for (const input of inputs) hash.update(contentOf(input));
  return hash.digest("hex");
}

const contentOf = (path: string): Buffer =>
  existsSync(path) ? readFileSync(path) : Buffer.alloc(0);

export const isUpToDate = (output: string, digest: string): boolean =>
  existsSync(output) && contentOf(`${output}.stamp`).toString() === digest;

export const markUpToDate = (output: string, digest: string): void =>
  writeFileSync(`${output}.stamp`, digest);

function commandFor(compiler = process.env.CC ?? "cc"): [string, ...string[]] {
  const common = compiler.includes("++") ? ["-Wall", "-Wextra", "-pthread"] : C_FLAGS;
  return [compiler, ...common, ...(process.env.CFLAGS ?? "").split(/\s+/).filter(Boolean)];
}

/** Builds the target unless it is up to date, and returns its path. Safe to run in parallel. */
export function compile({ output, sources, flags, headers = [], compiler }: Target): string {
  const [program, ...common] = commandFor(compiler);
  const args = [...common, ...sources, ...flags];
  const digest = digestOf([program, ...args], [...sources, ...headers]);
  if (isUpToDate(output, digest)) return output;

  mkdirSync(dirname(output), { recursive: true });
  // Under its own name, which a Windows library records.
  const temporary = join(mkdtempSync(`${output}.`), basename(output));
  try {
    execFileSync(program, [...args, "-o", temporary], { stdio: ["ignore", 2, 2] });
    renameSync(temporary, output);
  } finally {
    rmSync(dirname(temporary), { recursive: true });
  }
  markUpToDate(output, digest);
  return output;
}

const isForLinker = (flag: string): boolean =>
  /^(-l|-L|-Wl,|-shared$|-static$|-fuse-ld=|[^-])/.test(flag);

/** The files that an object was last made from, by the make rule that the compiler left beside it. */
function inputsOf(object: string): string[] {
  const rule = contentOf(`${object}.d`).toString().replaceAll("\\\n", " ").trim();
  const [, ...inputs] = rule.split(/(?<!\\)\s+/);
  return inputs.map((path) => path.replace(/\\([ #])|\$(\$)/g, "$1$2"));
}

/**
 * Like `compile`, for a large target: on every core, and only the sources that a change has reached.
 * Two builds with the same compiler and flags must not run at once.
 */
export function compileInParts(target: Omit<Target, "headers">): string {
  const command = [...commandFor(target.compiler), ...target.flags.filter((f) => !isForLinker(f))];
  const folder = join(BUILD, "objects", digestOf(command, []).slice(0, 12));
  const objectOf = (source: string): string =>
    join(folder, `${relative(ROOT, source).replaceAll(sep, "-")}.o`);
  const digest = (source: string): string => digestOf([source], inputsOf(objectOf(source)));
  const stale = target.sources
    .filter((source) => !isUpToDate(objectOf(source), digest(source)))
    .sort((one, other) => statSync(other).size - statSync(one).size);

  if (stale.length > 0) {
    mkdirSync(folder, { recursive: true });
    for (const source of stale) rmSync(`${objectOf(source)}.stamp`, { force: true });
    const jobs = stale.map((path) => [path, "-o", objectOf(path), "-MF", `${objectOf(path)}.d`]);
    const cores = String(availableParallelism());
    execFileSync("xargs", ["-0", "-n", "5", "-P", cores, ...command, "-c", "-MMD"], {
      input: jobs.flat().join("\0"),
      stdio: ["pipe", 2, 2],
    });
    for (const source of stale) markUpToDate(objectOf(source), digest(source));
  }
  return compile({ ...target, sources: target.sources.map(objectOf) });
}
