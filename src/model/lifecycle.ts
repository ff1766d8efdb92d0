// The five states of a command buffer. Nothing else changes them.
//
//   initial     after allocation or any reset
//   recording   after begin
//   executable  after end, and again once every submission is proven to have finished
//   pending     from a submit of it, or of a buffer that executes it
//   invalid     after a failed end, a finished one-time submission, or a change to a secondary
//
// These functions also run for calls that were reported and let through, so each accepts any state
// and does what a driver would.
import { UsageFlag } from "../vulkan/constants";
import type { TrackedBuffer } from "./buffer";
import { inheritEvents } from "./recorded-events";
import { isProven, type Use } from "./lane";
import type { BufferState, CallSite, Invalidation, Submission } from "./views";

function enter(
  buffer: TrackedBuffer,
  state: BufferState,
  event: string,
  call: CallSite,
  submission?: Submission,
): void {
  const { pool } = buffer;
  pool.pendingCount += Number(state === "pending") - Number(buffer.state === "pending");
  if (state === "initial") pool.usedBuffers.delete(buffer);
  else if (buffer.state === "initial") pool.usedBuffers.add(buffer);
  buffer.state = state;
  buffer.transitions.add(event, state, call, submission);
  pool.device.model.touch(buffer);
}

function dropUses(buffer: TrackedBuffer): void {
  for (let use = buffer.pendingUses.pop(); use; use = buffer.pendingUses.pop())
    use.lane.remove(use);
}

function countLink(buffer: TrackedBuffer, change: number): void {
  buffer.pool.linkCount += change;
  buffer.pool.device.model.touch(buffer);
  buffer.pool.device.model.touch(buffer.pool);
}

function unlink(parent: TrackedBuffer, secondary: TrackedBuffer): void {
  parent.executes?.delete(secondary);
  secondary.executedBy?.delete(parent);
  countLink(parent, -1);
  countLink(secondary, -1);
  // The shim never knew that it was pending, and relied on the link to ask.
  if (secondary.state === "pending") secondary.pool.irregular = true;
}

/** Invalidates `parents`, then whatever executes them. A pending one lasts until it has finished. */
function invalidate(
  parents: Iterable<TrackedBuffer>,
  secondary: TrackedBuffer,
  change: string,
  call: CallSite,
): void {
  const affected = new Set(parents);
  const doom: Invalidation = { cause: "secondary-changed", call, secondary, change };
  for (const parent of affected) {
    if (parent.state === "invalid") continue;
    parent.doom ??= doom;
    if (parent.state !== "pending") enter(parent, "invalid", "made invalid", call);
    for (const grandparent of parent.executedBy ?? []) affected.add(grandparent);
  }
}

function invalidateParents(secondary: TrackedBuffer, change: string, call: CallSite): void {
  if (secondary.executedBy) invalidate(secondary.executedBy, secondary, change, call);
}

function discardRecording(buffer: TrackedBuffer, change: string, call: CallSite): void {
  const { pool } = buffer;
  if (buffer.state !== "initial" && buffer.begunBy) {
    pool.longestFinishedLife = Math.max(
      pool.longestFinishedLife,
      pool.device.submitCount - buffer.begunAtSubmit,
    );
  }
  invalidateParents(buffer, change, call);
  dropUses(buffer);
  if (buffer.executes) {
    for (const secondary of buffer.executes.keys()) unlink(buffer, secondary);
  }
  buffer.executes = buffer.doom = buffer.events = buffer.labels = buffer.begunBy = undefined;
  buffer.fragile = buffer.excused = false;
  buffer.nestingLevel = buffer.usage = 0;
}

export function reset(
  buffer: TrackedBuffer,
  event: "reset" | "reset with its pool",
  call: CallSite,
): void {
  if (event === "reset") buffer.pool.singleResets++;
  discardRecording(buffer, event, call);
  enter(buffer, "initial", event, call);
}

export function begin(buffer: TrackedBuffer, usage: number, call: CallSite): void {
  if (buffer.state !== "initial") buffer.pool.singleResets++;
  discardRecording(buffer, "begun again", call);
  buffer.usage = usage;
  buffer.begunBy = call;
  buffer.begunAtSubmit = buffer.pool.device.submitCount;
  buffer.pool.recordings++;
  enter(buffer, "recording", "begun", call);
}

export function failBegin(buffer: TrackedBuffer, call: CallSite): void {
  discardRecording(buffer, "begun again", call);
  enter(buffer, "initial", "failed to begin", call);
}

export function end(buffer: TrackedBuffer, commandCount: number, call: CallSite): void {
  buffer.excused = false;
  buffer.commandCount = commandCount;
  buffer.pool.device.model.touch(buffer);
  if (buffer.state === "pending") return;
  buffer.doom = undefined;
  // After a reported mistake, secondaries that are no longer usable are not to be reported again.
  if (buffer.state === "invalid") {
    for (const secondary of buffer.secondaries.keys()) {
      if (secondary.state !== "executable" && secondary.state !== "pending")
        unlink(buffer, secondary);
    }
  }
  enter(buffer, "executable", "ended", call);
}

export function failEnd(buffer: TrackedBuffer, call: CallSite): void {
  if (buffer.state === "pending") return;
  buffer.doom = { cause: "end-failed", call };
  enter(buffer, "invalid", "failed to end", call);
}

export function record(buffer: TrackedBuffer): void {
  buffer.pool.device.model.touch(buffer);
  if (buffer.state === "recording") return;
  buffer.excused = true;
  // So that a reset of the pool finds it.
  buffer.pool.usedBuffers.add(buffer);
}

function link(parent: TrackedBuffer, secondary: TrackedBuffer, call: CallSite): void {
  const usable = secondary.state === "executable" || secondary.state === "pending";
  if (
    !usable ||
    secondary.level !== "secondary" ||
    secondary === parent ||
    parent.secondaries.has(secondary)
  )
    return;
  const shareable = (secondary.usage & UsageFlag.SimultaneousUse) !== 0;
  if (!shareable) {
    const others = [...(secondary.executedBy ?? [])].filter((other) => other.level === "primary");
    invalidate(
      others,
      secondary,
      `recorded into ${parent.label} as well, without SIMULTANEOUS_USE`,
      call,
    );
    for (const other of others) unlink(other, secondary);
    // If it was pending, that has just been reported, and need not be again at the next submit.
    dropUses(secondary);
    if (secondary.state === "pending")
      enter(secondary, "executable", "executed while pending", call);
  }
  (parent.executes ??= new Map()).set(secondary, call);
  (secondary.executedBy ??= new Set()).add(parent);
  countLink(parent, 1);
  countLink(secondary, 1);
  parent.nestingLevel = Math.max(parent.nestingLevel, secondary.nestingLevel + 1);
  const oneTime = (secondary.usage & UsageFlag.OneTimeSubmit) !== 0;
  parent.fragile ||=
    secondary.fragile ||
    (oneTime && (shareable || parent.level === "secondary" || secondary.executedBy.size > 1));
}

/** `position` is the command's place in `parent`. */
export function execute(
  parent: TrackedBuffer,
  secondaries: readonly (TrackedBuffer | undefined)[],
  position: number,
  call: CallSite,
): void {
  record(parent);
  secondaries.forEach((secondary, index) => {
    if (!secondary) return;
    link(parent, secondary, call);
    inheritEvents(parent, secondary, index === secondaries.length - 1 ? position : 0);
  });
}

function removeUse(use: Use): void {
  const { pendingUses } = use.buffer;
  if (pendingUses.length === 1) pendingUses.pop();
  else pendingUses.splice(pendingUses.indexOf(use), 1);
  use.lane.remove(use);
}

function addUse(use: Use): void {
  // A literal has room for just one, where a push would reserve seventeen.
  if (use.buffer.pendingUses.length === 0) use.buffer.pendingUses = [use];
  else use.buffer.pendingUses.push(use);
  use.lane.add(use);
}

/** Returns how to take it back, should the driver fail the submit. */
export function submit(use: Use): () => void {
  const { buffer, submission } = use;
  const { state, doom } = buffer;
  const replaced = buffer.pendingUses.find((earlier) => earlier.lane === use.lane);
  if (replaced) removeUse(replaced);
  addUse(use);
  buffer.pool.wasSubmitted = true;
  if (buffer.usage & UsageFlag.OneTimeSubmit)
    buffer.doom ??= { cause: "one-time-submit", call: submission.call };
  enter(buffer, "pending", "submitted", submission.call, submission);

  return () => {
    if (buffer.freedBy) return;
    if (buffer.pendingUses.includes(use)) removeUse(use);
    if (replaced && !isProven(replaced)) addUse(replaced);
    buffer.doom = doom;
    const settled = state !== "pending" ? state : doom ? "invalid" : "executable";
    enter(
      buffer,
      buffer.pendingUses.length > 0 ? "pending" : settled,
      "failed to submit",
      submission.call,
    );
  };
}

export function finishUse(use: Use, provenBy: CallSite): void {
  const { buffer } = use;
  removeUse(use);
  if (buffer.pendingUses.length > 0) return;
  enter(buffer, buffer.doom ? "invalid" : "executable", "seen finished", provenBy);
  if (buffer.doom?.cause === "one-time-submit")
    invalidateParents(buffer, "used up by its one submission", buffer.doom.call);
}

export function free(
  buffer: TrackedBuffer,
  event: "freed" | "freed with its pool",
  call: CallSite,
): void {
  const { pool } = buffer;
  discardRecording(buffer, event, call);
  if (buffer.executedBy) {
    for (const parent of buffer.executedBy) unlink(parent, buffer);
  }
  if (buffer.state === "pending") pool.pendingCount--;
  buffer.state = "initial";
  buffer.freedBy = call;
  buffer.transitions.add(event, "freed", call);
  pool.buffers.delete(buffer);
  pool.usedBuffers.delete(buffer);
  pool.device.model.buffers.delete(buffer.key);
  pool.device.model.freedBuffers.add(buffer);
  pool.device.model.touch(buffer);
}
