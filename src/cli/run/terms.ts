// Leaving the run's terms where its checkers will look for them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { TERMS_FILE, streamId, type RunTerms } from "../../checker/run/marks";
import { statOf } from "../../settings/program-paths";

export function writeTerms(runFolder: string, terms: Omit<RunTerms, "stderr">): void {
  const whole: RunTerms = { ...terms, stderr: streamId(statOf("/proc/self/fd/2")) };
  writeFileSync(join(runFolder, TERMS_FILE), JSON.stringify(whole), { mode: 0o600 });
}
