import type { Patience } from "./patience";
import type { Reporter } from "./reporter";

/** What all instances of a process share. */
export interface Surroundings {
  readonly reporter: Reporter;
  /** The package's main file, for users' rules to import. */
  readonly packageEntry: string;
  /** See `Clearance`. */
  readonly primedStates: () => readonly string[];
  readonly patience: Patience;
  /** The checked process. */
  readonly programId: number;
}
