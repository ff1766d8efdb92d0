import { SUITES } from "../layer/scenarios";
import { RULE_SUITES } from "../rules/suites";
import type { Suite } from "./suite";

/** Those of single rules, and those about several. */
export const ALL_SUITES: [name: string, suite: Suite][] = [
  ...Object.entries(RULE_SUITES),
  ...Object.entries(SUITES),
];
