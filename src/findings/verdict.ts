// Which findings fail a run.
import type { Severity } from "./schema";

export const FAIL_ON = ["error", "warning", "never"] as const;
export type FailOn = (typeof FAIL_ON)[number];

/** Performance advice is a kind of warning, as it is to a Vulkan messenger. */
export function fails(
  finding: { severity: Severity; baseline?: "new" | "known" | undefined },
  failOn: FailOn,
): boolean {
  if (failOn === "never" || finding.baseline === "known") return false;
  return failOn === "warning" || finding.severity === "error";
}
