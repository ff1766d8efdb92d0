// Prints which share of the lines of src/ and rules/ the tests have run, inside jest or in the built
// checker and command, and lists the others. Processes that are killed or emulated do not count.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload, type SourceMapping } from "node:module";
import { join, relative, resolve } from "node:path";
import { transformSync } from "esbuild";
import { filesIn } from "../compile";
import { COVERAGE, DIST, ROOT, SOURCE_MAPS } from "../paths";

/** The first token of a line of generated code. */
interface LineStart {
  readonly offset: number;
  readonly source: string;
  /** Of the source, from 0. */
  readonly line: number;
}

/** Outer ranges come before those that they contain. */
type Range = [start: number, end: number, count: number];

const NO_STATEMENT = /^\s*($|[\])}]|\/[/*]|\*|import )/;

const readJson = (path: string): unknown => JSON.parse(readFileSync(path, "utf8"));

function lineStarts(code: string, payload: unknown): LineStart[] {
  const map = new SourceMap(payload as SourceMapPayload);
  const starts: LineStart[] = [];
  let offset = 0;
  for (const [index, text] of code.split("\n").entries()) {
    const column = text.search(/\S/);
    const entry = NO_STATEMENT.test(text) ? {} : map.findEntry(index, column);
    const {
      generatedLine,
      originalSource = "",
      originalLine = 0,
    } = entry as Partial<SourceMapping>;
    if (generatedLine === index)
      starts.push({ offset: offset + column, source: originalSource, line: originalLine });
    offset += text.length + 1;
  }
  return starts;
}

/** Types and comments are no code. */
function linesOfCode(path: string): number[] {
  const { code, map } = transformSync(readFileSync(path), { loader: "ts", sourcemap: true });
  return [...new Set(lineStarts(code, JSON.parse(map)).map(({ line }) => line))];
}

const linesRun = new Map<string, Set<number>>();

function markAsRun(path: string, line: number): void {
  linesRun.set(path, (linesRun.get(path) ?? new Set<number>()).add(line));
}

function readProcesses(): void {
  const notYetRun = new Map<string, LineStart[]>();
  for (const path of filesIn(join(COVERAGE, "processes"), ".json")) {
    for (const { bundle, ranges } of readJson(path) as { bundle: string; ranges: Range[] }[]) {
      const map = join(SOURCE_MAPS, `${bundle}.map`);
      if (!existsSync(map)) continue;
      const starts =
        notYetRun.get(bundle) ??
        lineStarts(readFileSync(join(DIST, bundle), "utf8"), readJson(map));
      const hasRun = new Uint8Array((starts.at(-1)?.offset ?? 0) + 1);
      for (const [start, end, count] of ranges)
        hasRun.fill(Math.min(count, 1), Math.max(start, 0), end);
      for (const { offset, source, line } of starts)
        if (hasRun[offset]) markAsRun(resolve(DIST, source), line);
      notYetRun.set(
        bundle,
        starts.filter(({ offset }) => !hasRun[offset]),
      );
    }
  }
  if (notYetRun.size === 0) throw new Error("no process has recorded its coverage");
}

/** From V8's figures, jest makes one statement of each line. */
function readJest(): void {
  for (const path of filesIn(COVERAGE, "coverage-final.json")) {
    const files = readJson(path) as Record<string, { s: Record<string, number> }>;
    for (const [source, { s: counts }] of Object.entries(files))
      for (const [line, count] of Object.entries(counts))
        if (count > 0) markAsRun(source, Number(line));
  }
}

readProcesses();
readJest();

const files = ["src", "rules"]
  .flatMap((folder) => filesIn(join(ROOT, folder), ".ts"))
  .map((path) => {
    const lines = linesOfCode(path);
    const missed = lines.filter((line) => !linesRun.get(path)?.has(line));
    return { name: relative(ROOT, path), count: lines.length, missed };
  });

const folders = new Set(files.flatMap(({ name }) => /^src\/[^/]+\//.exec(name) ?? []));
console.log("Coverage, in lines of code");
for (const folder of [...folders, "src/", "rules/"]) {
  const within = files.filter(({ name }) => name.startsWith(folder));
  const all = within.reduce((sum, { count }) => sum + count, 0);
  const run = all - within.flatMap(({ missed }) => missed).length;
  const share = ((100 * run) / all).toFixed(1);
  console.log(`  ${folder.padEnd(16)}${share.padStart(6)}%  ${run} of ${all}`);
}

const list = join(COVERAGE, "not-run.txt");
writeFileSync(
  list,
  files.flatMap(({ name, missed }) => missed.map((line) => `${name}:${line + 1}\n`)).join(""),
);
console.log(`The lines that did not run are listed in ${relative(ROOT, list)}`);
