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
  writeFileSync,
} from "node:fs";
import { basename, dirname, join } from "node:path";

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

/** Builds the target unless it is up to date, and returns its path. Safe to run in parallel. */
export function compile({ output, sources, flags, headers = [], compiler }: Target): string {
  const program = compiler ?? process.env.CC ?? "cc";
  const common = program.includes("++") ? ["-Wall", "-Wextra", "-pthread"] : C_FLAGS;
  const extra = (process.env.CFLAGS ?? "").split(/\s+/).filter(Boolean);
  const args = [...common, ...extra, ...sources, ...flags];
  const hash = createHash("sha256").update(JSON.stringify([program, args]));
  for (const input of [...sources, ...headers]) hash.update(readFileSync(input));
  const digest = hash.digest("hex");
  const stamp = `${output}.stamp`;
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === digest)
    return output;

  mkdirSync(dirname(output), { recursive: true });
  // Under its own name, which a Windows library records.
  const temporary = join(mkdtempSync(`${output}.`), basename(output));
  try {
    execFileSync(program, [...args, "-o", temporary], { stdio: ["ignore", 2, 2] });
    renameSync(temporary, output);
  } finally {
    rmSync(dirname(temporary), { recursive: true });
  }
  writeFileSync(stamp, digest);
  return output;
}
