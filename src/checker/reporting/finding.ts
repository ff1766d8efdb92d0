// From a rule's violation, which points into the model, to a finding, which is plain data.
import type { Violation } from "../../engine/engine";
import { TrackedBuffer, TrackedPool } from "../../model/commands/objects";
import type { CallSite } from "../../model/api/views";
import type { TrackedDevice } from "../../model/device/device";
import { TrackedObject } from "../../model/objects/object";
import { creationOf } from "../../findings/identity";
import type { Finding } from "../../findings/schema";
import { hex } from "../../vulkan/registry";
import { specLink } from "../../vulkan/spec-links";
import { typeOf } from "../object-types";
import type { Program } from "../program";
import { queueTimelineOf } from "./queue-timeline";
import { describeTransition, timelineOf } from "./timeline";

const SHOWN_TRANSITIONS = 5;
const ON_QUEUES = ["queue", "semaphore", "fence"];

/** A violation of one of the rules, or what another `layer` has said. */
export interface Accusation extends Violation {
  readonly layer?: string;
}

/** The call that a violation is about. `stack` is unwound only once there is something to report. */
export interface Offence {
  readonly site: CallSite;
  readonly stack: readonly number[] | undefined;
  readonly device?: TrackedDevice;
}

/** The frames are not yet symbolised. */
export function toFinding(
  violation: Accusation,
  offence: Offence,
  program: Program,
  withTimeline: boolean,
): Finding {
  const { rule, id, severity, message, at, objects, help, related = [], notes = [] } = violation;
  const buffers = objects.filter((object) => object instanceof TrackedBuffer);
  const pool = objects.find((object) => object instanceof TrackedPool) ?? buffers[0]?.pool;
  const history = buffers[0]?.history.slice(-SHOWN_TRANSITIONS) ?? [];
  const creation = creationOf(violation)?.call;
  return {
    rule,
    layer: violation.layer,
    id,
    severity,
    message,
    field: at,
    call: program.describe(offence.site, offence.stack),
    related: related.map(({ label, detail, call }) => ({
      label,
      detail,
      call: {
        ...program.describe(call),
        ...(call === creation && call.stack && { isUnwound: true }),
      },
    })),
    objects: objects.map((object) => ({
      type: typeOf(object).name,
      handle: hex(object.handle),
      name: object.name,
    })),
    history: history.map((step) => ({ event: describeTransition(step), call: step.call.number })),
    notes: [...notes],
    help,
    url: specLink(id),
    timeline:
      withTimeline && pool
        ? timelineOf(
            pool,
            buffers,
            objects.filter((object) => object instanceof TrackedObject),
          )
        : undefined,
    queueTimeline:
      withTimeline && offence.device && objects.some(({ kind }) => ON_QUEUES.includes(kind))
        ? queueTimelineOf(offence.device, objects)
        : undefined,
  };
}
