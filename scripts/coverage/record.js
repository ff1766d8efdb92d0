// Preloaded into the checker and the command: at exit, writes which parts of dist/ have run.
const { renameSync, writeFileSync } = require("node:fs");
const { Session } = require("node:inspector");
const { basename, join } = require("node:path");
const vm = require("node:vm");

const FOLDER = join(__dirname, "../../build/coverage/processes");

/** For a bundle that is compiled inside a wrapper, the length of what precedes it. */
const shifts = new Map();

vm.Script = class extends vm.Script {
  constructor(source, options) {
    // Cached bytecode has no counters.
    super(source, { ...options, cachedData: undefined });
    shifts.set(options?.filename, source.indexOf("{") + 1);
  }
};

const session = new Session();
session.connect();
session.post("Profiler.enable");
session.post("Profiler.startPreciseCoverage", { callCount: false, detailed: true });

process.on("exit", () =>
  session.post("Profiler.takePreciseCoverage", (_error, { result }) => {
    const bundles = result.filter(({ url }) => /^(.*\/dist\/)?[\w-]+\.js$/.test(url));
    const recorded = bundles
      .filter(({ url }) => !url.includes("node_modules"))
      .map(({ url, functions }) => {
        const shift = shifts.get(url) ?? 0;
        const ranges = functions
          .flatMap(({ ranges }) => ranges)
          .map((range) => [range.startOffset - shift, range.endOffset - shift, range.count]);
        return { bundle: basename(url), ranges };
      });
    const path = join(FOLDER, `${process.pid}-${Date.now()}`);
    writeFileSync(path, JSON.stringify(recorded));
    renameSync(path, `${path}.json`);
  }),
);
