import { join, resolve } from "node:path";

export const ROOT = resolve(__dirname, "..");
/** What the package ships. */
export const DIST = join(ROOT, "dist");
/** Everything else that is built: generated C, test programs, benchmarks. */
export const BUILD = join(ROOT, "build");
export const GENERATED_C = join(BUILD, "generated");
/** Of the bundles in DIST. They are not shipped. */
export const SOURCE_MAPS = join(BUILD, "source-maps");
export const COVERAGE = join(BUILD, "coverage");
