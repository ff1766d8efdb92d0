// Makes a library that is built against today's glibc load on that of RHEL 8.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { THIS_SYSTEM, type SystemName } from "../src/system/package-files";
import { compile } from "./compile";
import { BUILD } from "./paths";
import { toolchainFor } from "./toolchains";

const OLDEST_MINOR_VERSION = 28;

/** These got new versions when they moved into libc.so.6, where the old ones still answer too. */
const THREAD_FUNCTIONS = [
  "pthread_attr_getstack",
  "pthread_create",
  "pthread_detach",
  "pthread_getattr_np",
  "pthread_key_create",
  "pthread_setspecific",
  "pthread_sigmask",
];

function writeIfChanged(path: string, text: string): string {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
  return path;
}

/** Only the two processors' versions are known, and musl has none. */
function isKnownGlibc(system: SystemName): boolean {
  if (system !== THIS_SYSTEM) return true;
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  return header.glibcVersionRuntime !== undefined && system === `linux-${process.arch}`;
}

/** A stand-in for the old libpthread, from which the linker takes only names and versions. */
export function oldGlibcFlags(system: SystemName): string[] {
  if (!isKnownGlibc(system)) return [];
  const folder = join(BUILD, "old-glibc", system);
  mkdirSync(folder, { recursive: true });
  const version = system === "linux-arm64" ? "GLIBC_2.17" : "GLIBC_2.2.5";
  const definitions = THREAD_FUNCTIONS.map((name) => `void ${name}(void) {}\n`).join("");
  const versions = writeIfChanged(join(folder, "versions"), `${version} { pthread_*; };\n`);
  const library = compile({
    output: join(folder, "libpthread.so.0"),
    sources: [writeIfChanged(join(folder, "pthread.c"), definitions)],
    flags: [
      ...["-shared", "-fPIC", "-nostdlib", "-fno-builtin"],
      `-Wl,-soname,libpthread.so.0,--version-script,${versions}`,
    ],
    compiler: toolchainFor(system).compiler,
  });
  return [library];
}

/** The symbols that keep `library` from loading on the oldest glibc. */
export function tooNewSymbols(library: string): string[] {
  const symbols = execFileSync("readelf", ["--dyn-syms", "--wide", library], { encoding: "utf8" });
  return [...symbols.matchAll(/\S+@GLIBC_2\.(\d+)/g)]
    .filter(([, minor]) => Number(minor) > OLDEST_MINOR_VERSION)
    .map(([symbol]) => symbol);
}
