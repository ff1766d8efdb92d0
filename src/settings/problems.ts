// What is wrong with the settings, in a few short lines however much is wrong.
import { shortened } from "./shorten";

export interface SettingProblem {
  /** Names the key or value, and where it stands. */
  message: string;
  help: string;
}

export const MOST_PROBLEMS = 20;
/** Room for a long path, and the words around it. */
const LONGEST_MESSAGE = 1000;

export class ProblemList {
  private readonly kept: SettingProblem[] = [];
  private omitted = 0;

  /** `word` is called only for a problem that is shown, since finding the nearest name is slow. */
  add(word: () => SettingProblem): void {
    if (this.kept.length < MOST_PROBLEMS) {
      const { message, help } = word();
      this.kept.push({ message: shortened(message, LONGEST_MESSAGE), help });
    } else this.omitted++;
  }

  list(): SettingProblem[] {
    if (this.omitted === 0) return [...this.kept];
    const message = `more problems with the settings are not shown: ${this.omitted}`;
    return [...this.kept, { message, help: `mend the first ${MOST_PROBLEMS} to see them` }];
  }
}
