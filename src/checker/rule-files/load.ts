// Users' rule files, each loaded once for the process. This module itself is loaded only for them.
import { Console } from "node:console";
import { Writable } from "node:stream";
import type { Rule } from "../../engine/rule";
import { loadRuleFile } from "../../engine/user-rules";
import type { SettingSources } from "../../settings/load";
import { findAsProgram } from "../../settings/program-paths";
import { shortened } from "../../settings/shorten";
import { readUserFile } from "../../settings/user-file";
import { messageOf, placeOfThrow } from "./error-text";
import type { RuleOutput } from "./output";
import type { Surroundings } from "../surroundings";

const MOST_RULE_FILES = 1000;
/** Past this many, files that do not load are only counted. */
const NAMED_FAILURES = 10;
const LONGEST_SHOWN_PATH = 500;

const ruleFiles = new Map<string, readonly Rule[]>();

function forwardConsole(output: RuleOutput): void {
  const write = (chunk: Buffer, _encoding: string, done: () => void): void => {
    output.print(chunk);
    done();
  };
  globalThis.console = new Console(new Writable({ write }));
}

/** This checker may have been started for another program. The shim leaves out the same variables. */
function takeEnvironment(environment: SettingSources["environment"]): void {
  for (const name of Object.keys(process.env)) Reflect.deleteProperty(process.env, name);
  for (const [name, value] of Object.entries(environment))
    if (!/^(LD|NODE)_/.test(name)) process.env[name] = value;
}

async function load(path: string, surroundings: Surroundings): Promise<Rule[]> {
  const { packageEntry, programId, patience } = surroundings;
  patience.beat();
  const file = findAsProgram(path, programId);
  try {
    const source = readUserFile(file, programId);
    return await loadRuleFile(file.path, source, packageEntry, (length) =>
      patience.allowTranspiling(length),
    );
  } finally {
    patience.allowTranspiling(0);
  }
}

function describeFailure(path: string, error: unknown, packageEntry: string): string {
  const place = placeOfThrow(error, packageEntry);
  const [reason = ""] = messageOf(error).replace(/\s+/g, " ").split(" Require stack:");
  return `could not load the rules in ${shortened(path, LONGEST_SHOWN_PATH)}: ${reason}${place === undefined ? "" : ` (at ${place})`}`;
}

/** Each rule, with the file that holds it. */
export async function rulesIn(
  paths: readonly string[],
  { environment }: SettingSources,
  surroundings: Surroundings,
  output: RuleOutput,
): Promise<Map<Rule, string>> {
  const { reporter, packageEntry } = surroundings;
  const distinct = [...new Set(paths)];
  if (distinct.length > MOST_RULE_FILES) {
    reporter.problem(
      `no rule file is loaded, because ${distinct.length} are named and the limit is ${MOST_RULE_FILES}`,
    );
    return new Map();
  }
  if (ruleFiles.size === 0) {
    forwardConsole(output);
    takeEnvironment(environment);
  }
  let failures = 0;
  for (const path of distinct.filter((each) => !ruleFiles.has(each))) {
    try {
      ruleFiles.set(path, await load(path, surroundings));
    } catch (error) {
      ruleFiles.set(path, []);
      if (++failures <= NAMED_FAILURES)
        reporter.problem(describeFailure(path, error, packageEntry));
    }
  }
  if (failures > NAMED_FAILURES)
    reporter.problem(`more rule files could not be loaded: ${failures - NAMED_FAILURES}`);
  return new Map(
    distinct.flatMap((path) => (ruleFiles.get(path) ?? []).map((rule) => [rule, path] as const)),
  );
}
