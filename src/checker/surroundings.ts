import type { Patience } from "./process/patience";
import type { Reporter } from "./reporting/reporter";

/** What all instances of a process share. */
export interface Surroundings {
  readonly reporter: Reporter;
  /** The package's main file, for users' rules to import. */
  readonly packageEntry: string;
  /** See `VerdictCache`. */
  readonly precomputedStates: () => readonly string[];
  readonly patience: Patience;
  /** The checked process. */
  readonly programId: number;
}
