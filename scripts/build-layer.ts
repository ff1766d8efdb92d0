import { copyFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import {
  OWN_FILES,
  PACKAGE_FILES,
  SYSTEM_NAMES,
  THIS_SYSTEM,
  type SystemName,
} from "../src/system/package-files";
import { compileInParts, filesIn } from "./compile";
import { oldGlibcFlags, tooNewSymbols } from "./old-glibc";
import { GENERATED_C, ROOT } from "./paths";
import { toolchainFor } from "./toolchains";

export const LAYER = join(ROOT, "layer");
export const LAYER_INCLUDES = [`-I${LAYER}`, `-I${GENERATED_C}`];
const CHECKER_END = join(LAYER, "channel/checker_end.c");

export const layerHeaders = (): string[] => [
  ...filesIn(LAYER, ".h"),
  ...filesIn(GENERATED_C, ".h"),
];

// The prefix map keeps this machine's paths out of the package.
const LIBRARY_FLAGS = [...LAYER_INCLUDES, "-O2", "-shared", `-ffile-prefix-map=${ROOT}=.`];

interface Port {
  readonly folder: string;
  /** What the checker's end needs of that folder, besides checker.c. */
  readonly sharedWithChecker: readonly string[];
  readonly flags: readonly string[];
  /** Those that a build with sanitizers goes without. */
  readonly releaseFlags: (system: SystemName) => string[];
}

const LINUX: Port = {
  folder: join(LAYER, "os/linux"),
  sharedWithChecker: ["futex", "files", "memory", "peers"],
  flags: [
    "-fPIC",
    "-fvisibility=hidden",
    // The loader unloads layers with each last instance; the checker is to outlive that.
    "-Wl,-z,nodelete",
    // musl would load the library with functions missing, and crash at the first call of one.
    "-Wl,-z,now",
  ],
  // A missing hook must fail the build. Sanitizers, though, leave their own symbols undefined.
  releaseFlags: (system) => ["-Wl,-z,defs", ...oldGlibcFlags(system)],
};

const WINDOWS: Port = {
  folder: join(LAYER, "os/windows"),
  sharedWithChecker: ["waiting", "sharing"],
  flags: ["-lsynchronization", "-lbcrypt", "-lntdll", "-Wl,--no-insert-timestamp,--strip-debug"],
  releaseFlags: () => [],
};

const portOf = (system: SystemName): Port => (system === "windows-x64" ? WINDOWS : LINUX);

function buildLibrary(
  system: SystemName,
  output: string,
  sources: readonly string[],
  testFlags: readonly string[] = [],
  compiler?: string,
): string {
  const [port, toolchain] = [portOf(system), toolchainFor(system)];
  return compileInParts({
    output,
    sources,
    flags: [
      ...LIBRARY_FLAGS,
      ...toolchain.flags,
      ...port.flags,
      ...(testFlags.length > 0 ? testFlags : port.releaseFlags(system)),
    ],
    compiler: compiler ?? toolchain.compiler,
  });
}

function shimSources(system: SystemName): string[] {
  const { folder } = portOf(system);
  return [
    ...filesIn(LAYER, ".c").filter((path) => !path.startsWith(join(LAYER, "os"))),
    ...filesIn(folder, ".c"),
    ...filesIn(GENERATED_C, ".c"),
  ].filter((path) => path !== CHECKER_END && path !== join(folder, "checker.c"));
}

/** Builds this machine's shim into `folder`. Tests pass sanitizer flags. */
export function buildShim(
  folder: string,
  flags: readonly string[] = [],
  compiler?: string,
): string {
  const output = join(folder, OWN_FILES.shim);
  return buildLibrary(THIS_SYSTEM, output, shimSources(THIS_SYSTEM), flags, compiler);
}

/** Builds the checker's end of the channel into `folder`. */
export function buildCheckerEnd(folder: string, system: SystemName = THIS_SYSTEM): string {
  const port = portOf(system);
  return buildLibrary(system, join(folder, PACKAGE_FILES[system].checkerEnd), [
    CHECKER_END,
    ...["checker", ...port.sharedWithChecker].map((name) => join(port.folder, `${name}.c`)),
  ]);
}

/** For other people's machines, so it must not need this one's glibc. */
function buildForRelease(folder: string, name: string): void {
  const system = SYSTEM_NAMES.find((known) => known === name);
  if (!system) throw new Error(`${name} is none of ${SYSTEM_NAMES.join(", ")}`);
  const libraries = [
    buildLibrary(system, join(folder, PACKAGE_FILES[system].shim), shimSources(system)),
    buildCheckerEnd(folder, system),
  ];
  const tooNew = portOf(system) === LINUX ? libraries.flatMap(tooNewSymbols) : [];
  if (tooNew.length > 0)
    throw new Error(`${system} would need a new glibc, for ${tooNew.join(", ")}`);
}

/** Builds both libraries for this machine, and for each of `releases`. */
export function buildLibraries(folder: string, releases: readonly string[]): void {
  const shim = buildShim(folder);
  buildCheckerEnd(folder);
  // In a build from source, the plain `manifest` folder serves whatever machine this is.
  const plain = join(folder, PACKAGE_FILES["linux-x64"].shim);
  if (
    shim !== plain &&
    process.env.npm_command !== "pack" &&
    process.env.npm_command !== "publish"
  ) {
    copyFileSync(shim, plain);
    rmSync(`${plain}.stamp`, { force: true });
  }
  for (const name of releases) buildForRelease(folder, name);
}
