// Reading reports, and writing them whole or not at all.
import {
  appendFileSync,
  existsSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve } from "node:path";
import { FORMATS } from "../report/formats";
import { parseReport } from "../report/json";
import type { FailOn, Report } from "../report/report";
import { nearest } from "../settings/nearest";
import { UsageError, reasonOf } from "./terminal";

export interface Output {
  path: string;
  render: (report: Report, failOn: FailOn) => string;
}

export function readReport(path: string, role: string): Report {
  try {
    return parseReport(readFileSync(path));
  } catch (error) {
    throw new UsageError(`cannot read the ${role} ${path}: ${reasonOf(error)}`);
  }
}

/** A device, a pipe or a descriptor must be written in place: renaming would replace it. */
function isStream(path: string): boolean {
  return (
    /^\/dev\/(std(out|err)$|fd\/)/.test(path) || (existsSync(path) && !statSync(path).isFile())
  );
}

const targetOf = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
const draftOf = (target: string): string => join(dirname(target), `.vkpool-${process.pid}.tmp`);

function checkWritable(path: string): void {
  if (path.endsWith("/") || statSync(path, { throwIfNoEntry: false })?.isDirectory())
    throw new Error("it is a folder");
  if (isStream(path)) return;
  if (!existsSync(dirname(path))) throw new Error("its folder does not exist");
  const draft = draftOf(targetOf(path));
  writeFileSync(draft, "", { flag: "wx" });
  rmSync(draft);
}

function parseOutput(argument: string): Output {
  const [, format, path] = /^([^=]*)=(.+)$/s.exec(argument) ?? [];
  const names = [...FORMATS.keys()];
  if (format === undefined || path === undefined) {
    throw new UsageError(
      `--report takes FORMAT=FILE, not "${argument}"; the formats are ${names.join(", ")}`,
    );
  }
  const render = FORMATS.get(format.toLowerCase());
  if (!render) {
    throw new UsageError(
      `unknown report format "${format}"; did you mean ${nearest(format, names)}? The formats are ${names.join(", ")}`,
    );
  }
  try {
    checkWritable(path);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${reasonOf(error)}`);
  }
  return { path: resolve(path), render };
}

/** Refuses a bad `--report` now, and not after an hour of tests. */
export function prepareOutputs(args: readonly string[]): Output[] {
  const outputs = args.map(parseOutput);
  const twice = outputs.find(
    ({ path }, index) => outputs.findIndex((other) => other.path === path) < index,
  );
  if (twice) throw new UsageError(`two reports would be written to ${twice.path}`);
  return outputs;
}

export function writeWhole(path: string, text: string): void {
  if (path === "/dev/stdout") process.stdout.write(text);
  else if (isStream(path)) appendFileSync(path, text);
  else replaceFile(targetOf(path), text);
}

function replaceFile(target: string, text: string): void {
  const draft = draftOf(target);
  try {
    writeFileSync(draft, text, { flag: "wx" });
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}
