// Which file imports which, in TypeScript and in C, and what is wrong with that. Type imports count.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { preProcessFile } from "typescript";
import { filesIn } from "./compile";

/** The folders of the shim, each of which may include only those before it. ESLint orders `src`. */
const SHIM_FOLDERS = [
  "os",
  "channel",
  "capture",
  "shadow",
  "threads",
  "cache",
  "dispatch",
  "intercept",
  "hooks",
  "loader",
];

/** By paths from the root, without extensions: so a C file and its header are one. */
type Graph = Map<string, string[]>;

function importsOf(root: string, file: string): string[] {
  const text = readFileSync(file, "utf8");
  const paths = file.endsWith(".ts")
    ? preProcessFile(text)
        .importedFiles.filter(({ fileName }) => fileName.startsWith("."))
        .map(({ fileName }) => join(dirname(file), fileName.replace(/\.js$/, "")))
        .flatMap((stem) => [`${stem}.ts`, join(stem, "index.ts")])
    : Array.from(text.matchAll(/^#include "(.*)"/gm)).flatMap(([, name = ""]) => [
        join(root, "layer", name),
        join(dirname(file), name),
      ]);
  return paths.filter((path) => existsSync(path));
}

function graphOf(root: string): Graph {
  const nameOf = (file: string): string => relative(root, file).replace(/\.\w+$/, "");
  const files = [
    ...["src", "rules", "scripts"].flatMap((folder) => filesIn(join(root, folder), ".ts")),
    ...[".c", ".h"].flatMap((extension) => filesIn(join(root, "layer"), extension)),
  ];
  const graph: Graph = new Map();
  for (const file of files) {
    const name = nameOf(file);
    const others = importsOf(root, file)
      .map(nameOf)
      .filter((other) => other !== name);
    graph.set(name, [...(graph.get(name) ?? []), ...others]);
  }
  return graph;
}

function circlesIn(graph: Graph): string[] {
  const circles: string[] = [];
  const finished = new Set<string>();
  const visit = (name: string, path: readonly string[]): void => {
    if (path.includes(name))
      circles.push(`a circle: ${[...path.slice(path.indexOf(name)), name].join(" -> ")}`);
    if (path.includes(name) || finished.has(name)) return;
    for (const next of new Set(graph.get(name))) visit(next, [...path, name]);
    finished.add(name);
  };
  for (const name of graph.keys()) visit(name, []);
  return circles;
}

function wrongWaysIn(graph: Graph): string[] {
  const folderOf = (name: string): string | undefined => /^layer\/([^/]+)\//.exec(name)?.[1];
  const rankOf = (name: string): number => SHIM_FOLDERS.indexOf(folderOf(name) ?? "");
  return [...graph]
    .filter(([name]) => name.startsWith("layer/"))
    .flatMap(([name, others]) =>
      folderOf(name) !== undefined && rankOf(name) < 0
        ? [`${name} is in a folder that has no place in the order`]
        : others
            .filter((other) => rankOf(other) > rankOf(name))
            .map((other) => `${name} includes ${other}, from a later folder`),
    );
}

export function importFaults(root: string): string[] {
  const graph = graphOf(root);
  return [...wrongWaysIn(graph), ...circlesIn(graph)];
}
