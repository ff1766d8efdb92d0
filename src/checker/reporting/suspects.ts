// What may have killed a program. The loader reads a command buffer or a device before any layer
// does, so the use of a dead one can crash unseen, and only the call that ended it is on record.
import type { CallSite } from "../../model/api/views";
import type { Model } from "../../model/device/model";
import type { CallInfo, Suspect } from "../../findings/schema";
import type { Program } from "../program";

/** Anything longer ago than this many calls is too weak a lead. */
const RECENT_CALLS = 1000;
const MOST_SUSPECTS = 5;
const NAMED_OBJECTS = 3;

export interface ReportedError {
  readonly site: CallSite;
  readonly stack: readonly number[] | undefined;
  readonly id: string;
  /** The latest call at the time. Another layer's error has no number of its own. */
  readonly since: number;
}

interface Ended {
  readonly label: string;
  readonly call: CallInfo;
}

/** Newest first. A handle that the driver has handed out again is left out: it no longer crashes. */
function endedObjects(model: Model, program: Program): Ended[] {
  const devices = program
    .lastCalls()
    .flatMap(({ calls }) => calls.filter(({ command }) => command === "vkDestroyDevice"))
    .map((call) => ({ label: "a device", call }));
  const pools = latestOfEachHandle(model.destroyedPools.list())
    .filter(
      (pool) => pool.key !== 0 && ![...model.devices].some(({ pools }) => pools.get(pool.key)),
    )
    .map((pool) => ({ label: pool.label, site: pool.destroyedBy }));
  const buffers = latestOfEachHandle(model.freedBuffers.list())
    .filter((buffer) => !model.buffers.get(buffer.key))
    .map((buffer) => ({ label: buffer.label, site: buffer.freedBy }));
  const described = [...pools, ...buffers].flatMap(({ label, site }) =>
    site ? { label, call: program.describe(site) } : [],
  );
  return [...devices, ...described].sort((a, b) => numberOf(b) - numberOf(a));
}

function latestOfEachHandle<Item extends { readonly key: unknown }>(items: Item[]): Item[] {
  return [...new Map(items.map((item) => [item.key, item])).values()];
}

const numberOf = ({ call }: { call: CallInfo }): number => call.number ?? 0;

function describeEnd(labels: readonly string[], { command }: CallInfo): string {
  const names = labels.slice(0, NAMED_OBJECTS);
  const last = labels.length > NAMED_OBJECTS ? "others" : (names.pop() ?? "");
  const ended = command === "vkFreeCommandBuffers" ? "freed" : "destroyed";
  return names.length === 0
    ? `a use of ${last} after it was ${ended}`
    : `a use of ${names.join(", ")} or ${last} after they were ${ended}`;
}

/** One for each calling line, newest first. Their frames are not yet symbolised. */
export function findSuspects(
  model: Model,
  program: Program,
  lastError: ReportedError | undefined,
): Suspect[] {
  const callsSince = (call: CallInfo): number => program.latestCall - numberOf({ call });
  const isRecent = ({ call }: { call: CallInfo }): boolean => callsSince(call) <= RECENT_CALLS;
  const lines = new Map<string, { call: CallInfo; labels: string[] }>();
  for (const { label, call } of endedObjects(model, program).filter(isRecent)) {
    const line = JSON.stringify([call.command, call.stack]);
    const entry = lines.get(line) ?? { call, labels: [] };
    entry.labels.push(label);
    lines.set(line, entry);
  }
  const errors = (lastError ? [lastError] : []).map(({ id, site, stack, since }) => ({
    cause: `the error ${id}`,
    call: program.describe({ ...site, number: site.number || since }, stack),
  }));
  const ends = [...lines.values()].map(({ call, labels }) => ({
    cause: describeEnd(labels, call),
    call,
  }));
  return [...errors.filter(isRecent), ...ends]
    .sort((a, b) => numberOf(b) - numberOf(a))
    .slice(0, MOST_SUSPECTS)
    .map((suspect) => ({ ...suspect, callsSince: callsSince(suspect.call) }));
}
