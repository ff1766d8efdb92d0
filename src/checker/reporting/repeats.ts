// One mistake, one finding: which violations only repeat a finding that the program has let through.
import type { Violation } from "../../engine/engine";
import { Recent } from "../../model/basics/collections";

/** A repeat of an older finding is reported again. */
const REPEATABLE_FINDINGS = 64;

interface Original {
  readonly id: string;
  /** Its number in the run's folder, if there is a run. */
  readonly finding: number | undefined;
  readonly call: number;
  readonly mistake: number;
  readonly scope: number | undefined;
  /** A refused call changes nothing, so the next one like it must be refused too. */
  wentDown: boolean;
}

export class Repeats {
  private readonly originals = new Recent<Original>(REPEATABLE_FINDINGS);

  /** If the first finding of a mistake is muted, the first that is not takes its place. */
  noteReported({ id, repeats, oncePer }: Violation, call: number, finding?: number): void {
    const mistake = repeats?.number ?? call;
    this.originals.add({ id, finding, call, mistake, scope: oncePer?.number, wentDown: false });
  }

  noteGoneDown(call: number): void {
    for (const original of this.originals.list()) original.wentDown ||= original.call === call;
  }

  originalOf({ id, repeats, oncePer }: Violation): Original | undefined {
    if (!repeats && !oncePer) return undefined;
    return this.originals
      .list()
      .find(
        (original) =>
          original.wentDown &&
          (original.mistake === repeats?.number ||
            (oncePer && original.id === id && original.scope === oncePer.number)),
      );
  }
}
