// Builds what the package ships into dist/: for this machine, or also for the systems that are named.
import { spawn } from "node:child_process";
import { chmodSync, mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync, type BuildOptions } from "esbuild";
import { writeCodeCache } from "./code-cache";
import { buildLibraries } from "./build-layer";
import { digestOf, filesIn, isUpToDate, markUpToDate } from "./compile";
import { generateC } from "./generate-c";
import { DIST, ROOT, SOURCE_MAPS } from "./paths";

function bundle(entry: string, name: string, options: BuildOptions = {}): string {
  const outfile = join(DIST, name);
  buildSync({
    absWorkingDir: ROOT,
    entryPoints: [entry],
    outfile,
    bundle: true,
    platform: "node",
    target: "node20",
    packages: "external",
    logLevel: "warning",
    sourcemap: "external",
    sourcesContent: false,
    ...options,
  });
  mkdirSync(SOURCE_MAPS, { recursive: true });
  renameSync(`${outfile}.map`, join(SOURCE_MAPS, `${name}.map`));
  return outfile;
}

/** In the background, while the C compiles. */
function declareTypes(): void {
  const project = join(ROOT, "tsconfig.types.json");
  const output = join(DIST, "types");
  const tsc = require.resolve("typescript/bin/tsc");
  const sources = ["src", "rules"].flatMap((folder) =>
    [".ts", ".json"].flatMap((ending) => filesIn(join(ROOT, folder), ending)),
  );
  const settings = [project, join(ROOT, "tsconfig.json"), join(ROOT, "package-lock.json")];
  const digest = digestOf(sources, [...sources, ...settings]);
  if (isUpToDate(output, digest)) return;
  for (const path of [output, `${output}.stamp`]) rmSync(path, { recursive: true, force: true });
  spawn(process.execPath, [tsc, "-p", project], { stdio: "inherit" }).on("exit", (status) => {
    if (status === 0) markUpToDate(output, digest);
    else process.exitCode = 1;
  });
}

const { buildId, precomputedStates } = generateC();
declareTypes();
buildLibraries(DIST, process.argv.slice(2));
writeFileSync(join(DIST, "precomputed.json"), JSON.stringify(precomputedStates));
bundle("src/checker/start.ts", "start-checker.js", {
  target: "es2015",
  define: { BUILD_ID: JSON.stringify(buildId) },
});
writeCodeCache(
  bundle("src/checker/main.ts", "checker.js", {
    supported: { "dynamic-import": false },
    // V8 assigns a member much faster than it defines one.
    tsconfigRaw: { compilerOptions: { useDefineForClassFields: false, alwaysStrict: true } },
  }),
);
bundle("src/index.ts", "index.js");
chmodSync(bundle("src/cli/main.ts", "cli.js", { banner: { js: "#!/usr/bin/env node" } }), 0o755);
