// Users' rule files, each loaded once for the process. This module itself is loaded only for them.
import { Console } from "node:console";
import { Writable } from "node:stream";
import type { Rule } from "../engine/rule";
import { loadRuleFile } from "../engine/user-rules";
import type { SettingSources } from "../settings/load";
import { findAsProgram } from "../settings/program-paths";
import { messageOf, placeOfThrow } from "./error-text";
import type { Reporter } from "./reporter";
import type { Surroundings } from "./surroundings";

const ruleFiles = new Map<string, readonly Rule[]>();

/** The checker has no streams of its own, so a rule's `console.log` goes to the program's stderr. */
function forwardConsole(reporter: Reporter): void {
  const write = (chunk: Buffer, _encoding: string, done: () => void): void => {
    reporter.print(chunk.toString());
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

export async function rulesIn(
  path: string,
  { environment }: SettingSources,
  { reporter, packageEntry, programId }: Surroundings,
): Promise<readonly Rule[]> {
  if (ruleFiles.size === 0) {
    forwardConsole(reporter);
    takeEnvironment(environment);
  }
  if (!ruleFiles.has(path)) {
    ruleFiles.set(path, []);
    try {
      ruleFiles.set(path, await loadRuleFile(findAsProgram(path, programId).path, packageEntry));
    } catch (error) {
      const place = placeOfThrow(error, packageEntry);
      reporter.problem(
        `could not load the rules in ${path}: ${messageOf(error)
          .replace(/\s*Require stack:[^]*/, "")
          .replace(/\s+/g, " ")}${place === undefined ? "" : ` (at ${place})`}`,
      );
    }
  }
  return ruleFiles.get(path) ?? [];
}
