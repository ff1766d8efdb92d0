import { infer } from "./inference";
import type { Dependency, Point } from "./lane";
import { finishUse } from "./lifecycle";
import type { CallSite } from "./views";

/** Notes that waits are over whose signal may still be to come. See Timeline.addSignal. */
export function promiseTimelines(dependencies: readonly Dependency[]): void {
  for (const dependency of dependencies) {
    if ("timeline" in dependency) dependency.timeline.promise(dependency.value);
  }
}

function retire({ lane, serial }: Point, by: CallSite): void {
  lane.proven = Math.max(lane.proven, serial);
  for (let gate = lane.gates.at(0); gate && gate.serial <= serial; gate = lane.gates.at(0)) {
    promiseTimelines(gate.dependencies);
    lane.gates.shift();
  }
  while (lane.firstUse && lane.firstUse.serial <= serial) finishUse(lane.firstUse, by);
}

/** The call `by` showed that all dependencies of at least one option were met. */
export function proveAny(options: readonly (readonly Dependency[])[], by: CallSite): void {
  for (const point of infer(options)) retire(point, by);
}

export function prove(dependencies: readonly Dependency[], by: CallSite): void {
  const only = dependencies.length === 1 ? dependencies[0] : undefined;
  // The common case: a fence for work that waits on nothing.
  if (only && "lane" in only && only.lane.gates.length === 0) retire(only, by);
  else proveAny([dependencies], by);
}
