// The pipelines, shader objects, sets and push descriptors that are bound in a recording.
import { BIND_POINTS } from "../../vulkan/bind-points";
import type { Binding, PushSet, SetLayout } from "./layouts";
import type { TrackedObject } from "./object";

interface Pushed extends PushSet {
  /** The numbers of the bindings that were written. */
  readonly written: Set<number>;
}

/** An object is undefined where the handle is null or not live. */
export class BoundAtPoint {
  readonly sets = new Map<number, TrackedObject>();
  pushed: Pushed | undefined = undefined;
  /** There was a push that vkpool could not read. */
  hasUnknownPushes = false;
  private pipeline: TrackedObject | undefined = undefined;
  private readonly shaders = new Map<number, TrackedObject>();

  /** The pipeline, or the shader objects. */
  get programs(): TrackedObject[] {
    return this.pipeline ? [this.pipeline] : [...this.shaders.values()];
  }

  bindPipeline(pipeline: TrackedObject | undefined): void {
    this.pipeline = pipeline;
    this.shaders.clear();
  }

  bindShader(stage: number, shader: TrackedObject | undefined): void {
    this.pipeline = undefined;
    if (shader) this.shaders.set(stage, shader);
    else this.shaders.delete(stage);
  }

  bindSet(number: number, set: TrackedObject | undefined): void {
    if (this.pushed?.number === number) this.pushed = undefined;
    if (set) this.sets.set(number, set);
    else this.sets.delete(number);
  }

  /** Earlier pushes stay unless the layout is certainly another. */
  beginPush(number: number, layout: SetLayout | undefined): void {
    const earlier = this.pushed;
    this.sets.delete(number);
    this.hasUnknownPushes ||= !layout;
    if (layout && (earlier?.number !== number || earlier.layout.definition !== layout.definition))
      this.pushed = { number, layout, written: new Set() };
  }
}

export class Bound {
  private readonly points: (BoundAtPoint | undefined)[] = [];
  private pushing: { points: readonly BoundAtPoint[]; layout?: SetLayout | undefined } = {
    points: [],
  };

  /** `mask` has a bit for each of BIND_POINTS. */
  at(mask: number): BoundAtPoint[] {
    const found: BoundAtPoint[] = [];
    for (let index = 0; index < BIND_POINTS.length; index++)
      if (mask & (1 << index)) found.push((this.points[index] ??= new BoundAtPoint()));
    return found;
  }

  beginPush(mask: number, set: number, layout: SetLayout | undefined): void {
    this.pushing = { points: this.at(mask), layout };
    for (const point of this.pushing.points) point.beginPush(set, layout);
  }

  /** For each descriptor of the latest push. Returns its binding, if that is known. */
  push(binding: number, element: number): Binding | undefined {
    const { points, layout } = this.pushing;
    const target = layout?.stretches(binding, element, 1)[0]?.target;
    if (target) for (const { pushed } of points) pushed?.written.add(target.number);
    return target;
  }

  clear(): void {
    this.points.length = 0;
  }
}
