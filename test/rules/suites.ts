// Each built-in rule's cases, which are in <subject>/<rule>.ts as the rule is in rules/.
import { existsSync } from "node:fs";
import { basename, join, relative } from "node:path";
import { filesIn } from "../../scripts/compile";
import { ROOT } from "../../scripts/paths";
import type { Suite } from "../harness/suite";
import type { Cases } from "../registry/support/play";

/** A call, by its verb or its command, and the ids that it must raise. */
export interface ExpectedCall {
  name: string;
  ids: readonly string[];
}

export interface RuleCases {
  /** For the puppet. */
  SCRIPTS?: Suite;
  /** For the player, which can make any call of the registry. */
  CALLS?: Cases;
  /** What <rule>.test.ts expects, where a rule needs a program of its own. */
  OWN_PROGRAM?: ExpectedCall[];
}

const RULES = join(ROOT, "rules");

export const RULE_CASES: Record<string, RuleCases> = Object.fromEntries(
  filesIn(RULES, ".ts")
    .map((path) => join(__dirname, relative(RULES, path)))
    .filter(existsSync)
    // eslint-disable-next-line @typescript-eslint/no-require-imports -- a list would only repeat rules/index.ts
    .map((path) => [basename(path, ".ts"), require(path)]),
);

export const RULE_SUITES: Record<string, Suite> = Object.fromEntries(
  Object.entries(RULE_CASES).map(([rule, { SCRIPTS = {} }]) => [rule, SCRIPTS]),
);
