// Explaining how a command buffer comes to need an object.
import {
  MOST_PENDING_HOLDS,
  wording,
  type DeviceObject,
  type Hold,
  type Problem,
  type Related,
} from "../../src";
import { explainPending } from "./pending";

export function usedBy({ call, buffer, through, binding }: Hold): Related {
  const steps = through.map(({ label }, index) =>
    index === 0 && binding !== undefined ? `${label} binding ${binding}` : label,
  );
  const way = steps.length > 0 ? `, through ${steps.join(" and ")}` : "";
  return { label: "used by", call, detail: `in ${buffer.label}${way}` };
}

const submittedIn = ({ buffer }: Hold): number =>
  buffer.pendingUses.at(-1)?.submission.call.number ?? 0;

/** Undefined unless pending work holds it. `alternative` is another way out than waiting. */
export function explainUse(
  object: DeviceObject,
  alternative: string,
): Omit<Problem, "message"> | undefined {
  const pending = object.pendingHolds;
  if (pending.length === 0) return undefined;
  // Waiting for the latest submission usually covers the others.
  const hold = pending.reduce((latest, next) =>
    submittedIn(next) > submittedIn(latest) ? next : latest,
  );
  const { objects = [], related = [], notes = [], help } = explainPending(hold.buffer, alternative);
  const more = pending.length - 1;
  const others = `${pending.length === MOST_PENDING_HOLDS ? "at least " : ""}${more} more pending command ${more === 1 ? "buffer uses" : "buffers use"} it`;
  return {
    objects: [object, ...objects, ...hold.through],
    related: [usedBy(hold), ...related],
    notes: more > 0 ? [...notes, others] : notes,
    help,
  };
}

/** For an object that is destroyed, or holds `lost`, which is. `reason` completes its label. */
export function explainLoss(
  object: DeviceObject,
  lost: DeviceObject,
): { reason: string; related: Related[] } {
  const call = lost.destroyedBy ?? lost.createdBy;
  const ending = wording.endingOf(call);
  const withParent = lost.parent && !call.command.startsWith("vkFree");
  const fate = withParent ? `went when ${lost.parent.label} was ${ending}` : `was ${ending}`;
  return {
    reason: object === lost ? `which ${fate}` : `whose ${lost.label} ${fate}`,
    related: [
      { label: ending, call },
      { label: "created", call: lost.createdBy },
    ],
  };
}
