import type { Site } from "../basics/tracked";
import { presume } from "./proof";
import type { Dependency } from "./sequence";

/** A call that is applied before the driver has had it, and so may have to be taken back. */
export class Attempt {
  private readonly undoing: (() => void)[] = [];
  private unobservable: Dependency[] | undefined = undefined;

  constructor(readonly site: Site) {}

  onFailure(undo: () => void): void {
    this.undoing.push(undo);
  }

  /** For work that can be awaited where the layer cannot see, and so counts as finished. */
  presumeFinished(dependencies: readonly Dependency[]): void {
    for (const dependency of dependencies) (this.unobservable ??= []).push(dependency);
  }

  /** A proof cannot be taken back, so this waits until the log has moved on without a failure. */
  confirm(): void {
    if (this.unobservable) presume(this.unobservable, this.site);
    this.unobservable = undefined;
  }

  takeBack(): void {
    for (const undo of this.undoing.splice(0).reverse()) undo();
    this.unobservable = undefined;
  }
}
