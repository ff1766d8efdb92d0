// A snapshot of a pool around a finding, for the HTML report.
import type {
  CommandBuffer,
  DeviceObject,
  Pool,
  Submission,
  Transition,
  Wait,
} from "../../model/api/views";
import { describeTarget } from "../../model/api/wording";
import type { Timeline } from "../../findings/schema";

const SHOWN_BUFFERS = 8;
const SHOWN_OBJECTS = 4;
const SHOWN_SCOPES = 6;
/** In a larger pool, the buffers to show are chosen among this many. */
const SEARCHED_BUFFERS = 256;

function describeSubmission({ queue, fence, timelineSignal }: Submission): string {
  const signal =
    timelineSignal &&
    describeTarget({ object: timelineSignal.semaphore, value: timelineSignal.value });
  return `to ${queue.label} with ${fence?.label ?? signal ?? "no fence"}`;
}

export function describeTransition({ event, submission }: Transition): string {
  return submission ? `${event} ${describeSubmission(submission)}` : event;
}

function describeActivity(entry: Submission | Wait): string {
  if (entry.kind === "submission") return `${entry.call.command} ${describeSubmission(entry)}`;
  const targets = entry.targets.map(describeTarget).join(entry.any ? " or " : ", ");
  return `${entry.call.command}${targets === "" ? "" : ` on ${targets}`}${entry.done ? "" : ": not ready"}`;
}

function firstOf<T>(items: Iterable<T>, count: number): T[] {
  const first: T[] = [];
  for (const item of items) {
    if (first.push(item) === count) break;
  }
  return first;
}

type Life = NonNullable<Timeline["objects"]>[number];

/** An update is shown only if it made one of those buffers invalid. */
function lifeOf(object: DeviceObject, buffers: readonly CommandBuffer[]): Life {
  const { label, createdBy, destroyedBy } = object;
  const steps: Life["steps"] = [{ call: createdBy.number, state: "alive", event: "created" }];
  const change = buffers
    .map(({ invalidation }) => invalidation)
    .find((each) => each?.cause === "object-changed" && each.hold.object === object);
  if (change && change.call !== destroyedBy)
    steps.push({ call: change.call.number, state: "alive", event: change.call.command });
  if (destroyedBy)
    steps.push({ call: destroyedBy.number, state: "destroyed", event: destroyedBy.command });
  return { label, steps };
}

function scopesOf({ scopes }: CommandBuffer): NonNullable<Timeline["scopes"]> {
  return [
    ...scopes.closed.map(({ scope, closedBy }) => ({
      label: scope.label,
      from: scope.openedBy.number,
      to: closedBy.number,
    })),
    ...scopes.open.map(({ label, openedBy }) => ({ label, from: openedBy.number })),
  ];
}

export function timelineOf(
  pool: Pool,
  involved: readonly CommandBuffer[],
  objects: readonly DeviceObject[],
): Timeline {
  const others = [
    ...firstOf(pool.usedBuffers, SEARCHED_BUFFERS),
    ...firstOf(pool.buffers, SHOWN_BUFFERS),
  ]
    .map((buffer) => ({ buffer, changed: buffer.history.at(-1)?.call.number ?? 0 }))
    .sort((a, b) => b.changed - a.changed);
  const shown = firstOf(
    new Set([...involved, ...others.map(({ buffer }) => buffer)]),
    SHOWN_BUFFERS,
  );
  const scopes = involved
    .flatMap(scopesOf)
    .sort((a, b) => a.from - b.from)
    .slice(-SHOWN_SCOPES);
  const since = Math.min(...shown.map((buffer) => buffer.history[0]?.call.number ?? 0));
  return {
    pool: pool.label,
    buffers: shown.map((buffer) => ({
      label: buffer.label,
      involved: involved.includes(buffer),
      steps: buffer.history.map((step) => ({
        call: step.call.number,
        state: step.state,
        event: describeTransition(step),
      })),
    })),
    objects:
      objects.length > 0
        ? objects.slice(0, SHOWN_OBJECTS).map((object) => lifeOf(object, involved))
        : undefined,
    scopes: scopes.length > 0 ? scopes : undefined,
    omittedBuffers: pool.buffers.size - shown.filter((buffer) => pool.buffers.has(buffer)).length,
    marks: pool.device.activity
      .filter((entry) => entry.call.number >= since)
      .map((entry) => ({
        call: entry.call.number,
        kind: entry.kind === "wait" ? "wait" : "submit",
        text: describeActivity(entry),
      })),
  };
}
