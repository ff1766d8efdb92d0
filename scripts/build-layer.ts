import { join } from "node:path";
import { compile, filesIn } from "./compile";
import { GENERATED_C, ROOT } from "./paths";

export const LAYER = join(ROOT, "layer");
export const LAYER_INCLUDES = [`-I${LAYER}`, `-I${GENERATED_C}`];
const inLayer = (...names: string[]): string[] => names.map((name) => join(LAYER, name));
const CHECKERS_OWN = inLayer("channel/checker_end.c", "os/linux/checker.c");

export const layerHeaders = (): string[] => [
  ...filesIn(LAYER, ".h"),
  ...filesIn(GENERATED_C, ".h"),
];

// The prefix map keeps this machine's paths out of the package.
const LIBRARY_FLAGS = [
  ...LAYER_INCLUDES,
  "-O2",
  "-fPIC",
  "-shared",
  "-fvisibility=hidden",
  `-ffile-prefix-map=${ROOT}=.`,
  // The loader unloads layers with each last instance; the checker is to outlive that.
  "-Wl,-z,nodelete",
];

/** Builds the shim into `folder`. Tests pass sanitizer flags. */
export function buildShim(
  folder: string,
  flags: readonly string[] = [],
  compiler?: string,
): string {
  return compile({
    output: join(folder, "libVkLayer_vkpool.so"),
    sources: [
      ...filesIn(LAYER, ".c").filter((source) => !CHECKERS_OWN.includes(source)),
      ...filesIn(GENERATED_C, ".c"),
    ],
    headers: layerHeaders(),
    // A missing hook must fail the build. Sanitizers, though, leave their own symbols undefined.
    flags: [...LIBRARY_FLAGS, ...(flags.length > 0 ? flags : ["-Wl,-z,defs"])],
    compiler,
  });
}

/** Builds the checker's end of the channel into `folder`. */
export function buildCheckerEnd(folder: string): string {
  return compile({
    output: join(folder, "libvkpool_checker_end.so"),
    sources: [
      ...CHECKERS_OWN,
      ...inLayer(...["futex", "files", "memory", "peers"].map((name) => `os/linux/${name}.c`)),
    ],
    headers: layerHeaders(),
    flags: [...LIBRARY_FLAGS, "-Wl,-z,defs"],
  });
}
