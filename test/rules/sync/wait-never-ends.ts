// Functions of test/findings/programs/stalls.c, which wait-never-ends.test.ts runs.
import type { ExpectedCall } from "../suites";

/** Each with the milliseconds until its warning, and some of that warning's words. */
export const STUCK: [string, number, string][] = [
  ["never_submitted", 10_000, "VK_FENCE_CREATE_SIGNALED_BIT"],
  ["all_with_submitted", 2000, "pFences[1]"],
  ["in_debugger", 2000, "has lasted 2 s"],
  ["beside_other_submitter", 10_000, "has lasted 10 s"],
  ["beside_busy_thread", 30_000, "has lasted 30 s"],
];

export const NOT_STUCK = [
  "submitted_meanwhile",
  "others_keep_working",
  "only_waits",
  "finite_timeout",
  "slow_work",
  "any_with_submitted",
];

export const OWN_PROGRAM: ExpectedCall[] = [
  ...STUCK.map(() => ({ name: "vkWaitForFences", ids: ["WARNING-vkpool-wait-never-ends"] })),
  ...NOT_STUCK.map(() => ({ name: "vkWaitForFences", ids: [] })),
];
