// Reading reports, and writing them whole or not at all.
import {
  appendFileSync,
  existsSync,
  fstatSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join, resolve, sep } from "node:path";
import type { Baseline } from "../../baseline/baseline";
import { FORMAT_NAMES } from "../../findings/constants";
import type { Report } from "../../findings/report";
import type { FailOn } from "../../findings/verdict";
import { nearest } from "../../settings/nearest";
import { followAsProgram, isSameFile, statOf } from "../../settings/program-paths";
import { onDemand } from "./on-demand";
import { readJsonFile } from "./read-json-file";
import { UsageError, reasonOf } from "../terminal";

const [STDOUT, STDERR] = [1, 2];

export interface Output {
  format: (typeof FORMAT_NAMES)[number];
  path: string;
  render: (report: Report, failOn: FailOn) => string;
}

function read<Value>(path: string, role: string, parse: (bytes: Buffer) => Value): Value {
  try {
    return parse(readJsonFile(path));
  } catch (error) {
    throw new UsageError(`cannot read the ${role} ${path}: ${reasonOf(error)}`);
  }
}

export const readReport = (path: string): Report =>
  read(path, "report", onDemand.json().parseReport);
export const readBaseline = (path: string): Baseline =>
  read(path, "baseline", onDemand.baselineFile().parseBaseline);

/** The descriptor that `path` names, or the standard stream that already goes to that file. */
function descriptorOf(path: string): number | undefined {
  const file = statOf(path);
  return (
    followAsProgram(resolve(path), process.pid).descriptor ??
    [STDOUT, STDERR].find((stream) => file?.isFile() && isSameFile(file, fstatSync(stream)))
  );
}

/** A device or a pipe must be written in place: renaming would replace it. */
const isSpecial = (path: string): boolean => statOf(path)?.isFile() === false;

const targetOf = (path: string): string => (existsSync(path) ? realpathSync(path) : path);
const draftOf = (target: string): string => join(dirname(target), `.vkpool-${process.pid}.tmp`);

function checkWritable(path: string): void {
  if (
    path.endsWith("/") ||
    path.endsWith(sep) ||
    statSync(path, { throwIfNoEntry: false })?.isDirectory()
  )
    throw new Error("it is a folder");
  const descriptor = descriptorOf(path);
  if (descriptor !== undefined && !existsSync(path)) throw new Error("the descriptor is not open");
  if (descriptor !== undefined || isSpecial(path)) return;
  if (!existsSync(dirname(path))) throw new Error("its folder does not exist");
  const draft = draftOf(targetOf(path));
  writeFileSync(draft, "", { flag: "wx" });
  rmSync(draft);
}

/** Gives the absolute path, once it is seen that a file can be written there. */
export function prepareTarget(path: string): string {
  try {
    checkWritable(path);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${reasonOf(error)}`);
  }
  return resolve(path);
}

function parseOutput(argument: string): Output {
  const [, format, path] = /^([^=]*)=(.+)$/s.exec(argument) ?? [];
  const names = [...FORMAT_NAMES];
  if (format === undefined || path === undefined) {
    throw new UsageError(
      `--report takes FORMAT=FILE, not "${argument}"; the formats are ${names.join(", ")}`,
    );
  }
  const name = names.find((known) => known === format.toLowerCase());
  if (!name) {
    throw new UsageError(
      `unknown report format "${format}"; did you mean ${nearest(format, names)}? The formats are ${names.join(", ")}`,
    );
  }
  return { format: name, path: prepareTarget(path), render: onDemand.formats().FORMATS[name] };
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
  const descriptor = descriptorOf(path);
  // Opened anew, a file would have a position of its own, and later output would overwrite ours.
  if (descriptor === STDOUT) writeToStream(process.stdout, text);
  else if (descriptor === STDERR) writeToStream(process.stderr, text);
  else if (descriptor !== undefined && !isSpecial(path)) appendFileSync(descriptor, text);
  else if (isSpecial(path)) appendFileSync(path, text);
  else replaceFile(targetOf(path), text);
}

/** A reader that has left, such as `head`, is no failure. A full disk is. */
function writeToStream(stream: NodeJS.WriteStream, text: string): void {
  stream.write(text);
  const error: NodeJS.ErrnoException | null = stream.errored;
  if (error && error.code !== "EPIPE") throw error;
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
