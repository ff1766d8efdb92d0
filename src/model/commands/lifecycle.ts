// The five states of a command buffer. Nothing else changes them.
//
//   initial     after allocation or any reset
//   recording   after begin
//   executable  after end, and again once every submission is proven to have finished
//   pending     from a submit of it, or of a buffer that executes it
//   invalid     after a failed end, a finished one-time submission, or a change to what it holds
//
// These functions also run for calls that were reported and let through, so each accepts any state
// and does what a driver would.
import { UsageFlag } from "../../vulkan/constants";
import type { CommandClass } from "../../vulkan/recorded-command";
import { chainOf } from "../api/chains";
import type { BufferState, CallSite, Invalidation, PendingUse, Submission } from "../api/views";
import { USED_UP } from "../api/wording";
import { Holdings } from "../objects/holdings";
import type { Attempt } from "../progress/attempt";
import { isProven, type Sequence, type Work } from "../progress/sequence";
import { NO_SCOPES, type TrackedBuffer } from "./objects";
import { inheritEvents } from "./recorded-events";

type PendingWork = PendingUse & Work;

export const isUsable = ({ state }: TrackedBuffer): boolean =>
  state === "executable" || state === "pending";

function dropHoldings(buffer: TrackedBuffer): void {
  buffer.holdings?.release();
  buffer.holdings = undefined;
  buffer.canHold = false;
}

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
  if (state === "invalid") dropHoldings(buffer);
  buffer.state = state;
  buffer.transitions.add(event, state, call, submission);
}

function dropUses(buffer: TrackedBuffer): void {
  for (let use = buffer.pendingUses.pop(); use; use = buffer.pendingUses.pop())
    use.sequence.remove(use);
}

function forgetParent(secondary: TrackedBuffer, parent: TrackedBuffer): void {
  secondary.executedBy?.delete(parent);
  secondary.formerParents?.delete(parent);
  if (secondary.soleParent === parent) secondary.soleParent = undefined;
}

function unlink(parent: TrackedBuffer, secondary: TrackedBuffer): void {
  parent.executes?.delete(secondary);
  forgetParent(secondary, parent);
}

const parentsOf = ({ executedBy }: TrackedBuffer): TrackedBuffer[] =>
  executedBy ? [...executedBy] : [];

/** Invalidates `buffers`, then whatever executes them. A pending one lasts until it has finished. */
export function invalidate(buffers: readonly TrackedBuffer[], invalidation: Invalidation): void {
  const affected = new Set(buffers);
  for (const buffer of affected) {
    if (buffer.state === "invalid") continue;
    buffer.invalidatedBy ??= invalidation;
    if (buffer.state !== "pending") enter(buffer, "invalid", "made invalid", invalidation.call);
    for (const parent of parentsOf(buffer)) affected.add(parent);
  }
}

function invalidateParents(
  parents: readonly TrackedBuffer[],
  secondary: TrackedBuffer,
  change: string,
  call: CallSite,
): void {
  invalidate(parents, { cause: "secondary-changed", call, secondary, change });
}

function discardRecording(buffer: TrackedBuffer, change: string, call: CallSite): void {
  if (buffer.state !== "initial" && buffer.begunBy)
    buffer.pool.usage.noteDiscard(buffer.begunAtSubmit);
  if (buffer.executedBy?.size) {
    const parents = parentsOf(buffer);
    invalidateParents(parents, buffer, change, call);
    for (const parent of parents) (buffer.formerParents ??= new Set()).add(parent);
    buffer.executedBy = buffer.soleParent = undefined;
  }
  dropUses(buffer);
  if (buffer.executes)
    for (const secondary of buffer.executes.keys()) forgetParent(secondary, buffer);
  dropHoldings(buffer);
  buffer.executes =
    buffer.invalidatedBy =
    buffer.events =
    buffer.labels =
    buffer.begunBy =
      undefined;
  buffer.scopes = NO_SCOPES;
  buffer.excused = false;
  buffer.nestingLevel = buffer.usage = 0;
}

export function reset(
  buffer: TrackedBuffer,
  event: "reset" | "reset with its pool",
  call: CallSite,
): void {
  if (event === "reset") buffer.pool.usage.singleResets++;
  discardRecording(buffer, event, call);
  enter(buffer, "initial", event, call);
}

export function begin(buffer: TrackedBuffer, usage: number, call: CallSite): void {
  const { pool } = buffer;
  if (buffer.state !== "initial") pool.usage.singleResets++;
  discardRecording(buffer, "begun again", call);
  buffer.usage = usage;
  buffer.canHold = true;
  buffer.begunBy = call;
  buffer.begunAtSubmit = pool.device.submitCount;
  pool.usage.noteBegin();
  enter(buffer, "recording", "begun", call);
}

export function failBegin(buffer: TrackedBuffer, call: CallSite): void {
  discardRecording(buffer, "begun again", call);
  enter(buffer, "initial", "failed to begin", call);
}

export function end(buffer: TrackedBuffer, commandCount: number, call: CallSite): void {
  buffer.excused = false;
  buffer.commandCount = commandCount;
  if (buffer.state !== "recording") buffer.ownScopes().areKnown = false;
  else if (buffer.scopes !== NO_SCOPES) buffer.scopes.finish();
  if (buffer.state === "pending") return;
  buffer.invalidatedBy = undefined;
  // After a reported mistake, secondaries that are no longer usable are not to be reported again.
  if (buffer.state === "invalid") {
    for (const secondary of buffer.secondaries.keys()) {
      if (!isUsable(secondary) || secondary.formerParents?.has(buffer)) unlink(buffer, secondary);
    }
  }
  if (buffer.level === "secondary") buffer.pool.usage.noteEndOfSecondary();
  enter(buffer, "executable", "ended", call);
}

export function failEnd(buffer: TrackedBuffer, call: CallSite): void {
  if (buffer.state === "pending") return;
  buffer.invalidatedBy = { cause: "end-failed", call };
  enter(buffer, "invalid", "failed to end", call);
}

/** Its state is no longer held against it, until it is next begun, ended or reset. */
export function excuse(buffer: TrackedBuffer): void {
  buffer.excused = true;
  buffer.ownScopes().areKnown = false;
  // So that a reset of the pool finds it.
  buffer.pool.usedBuffers.add(buffer);
}

export function record(buffer: TrackedBuffer, command: CommandClass, call: CallSite): void {
  if (buffer.state !== "recording") excuse(buffer);
  else buffer.ownScopes().noteCommand(command, call);
}

/** What a command names without a valid recording has been reported with it, and is not held. */
export const holdingsOf = (buffer: TrackedBuffer): Holdings | undefined =>
  buffer.canHold ? (buffer.holdings ??= new Holdings(buffer)) : undefined;

export function noteFirstAction(buffer: TrackedBuffer, call: CallSite): void {
  if (buffer.state === "recording") buffer.ownScopes().firstAction ??= call;
}

/** A secondary without SIMULTANEOUS_USE leaves the primaries that had it before. */
function takeOver(parent: TrackedBuffer, secondary: TrackedBuffer, call: CallSite): void {
  const { soleParent, formerParents } = secondary;
  if (soleParent) {
    const change = `recorded into ${parent.label} as well, without SIMULTANEOUS_USE`;
    invalidateParents([soleParent], secondary, change, call);
    unlink(soleParent, secondary);
  }
  for (const former of formerParents ?? [])
    if (former.level === "primary") unlink(former, secondary);
  if (parent.level === "primary") secondary.soleParent = parent;
  // If it was pending, that has just been reported, and need not be again at the next submit.
  dropUses(secondary);
  if (secondary.state === "pending") enter(secondary, "executable", "executed while pending", call);
}

function link(parent: TrackedBuffer, secondary: TrackedBuffer, call: CallSite): void {
  if (!isUsable(secondary) || secondary.level !== "secondary" || secondary === parent) return;
  if (secondary.executedBy?.has(parent)) return;
  if (!(secondary.usage & UsageFlag.SimultaneousUse)) takeOver(parent, secondary, call);
  (parent.executes ??= new Map()).set(secondary, call);
  secondary.formerParents?.delete(parent);
  (secondary.executedBy ??= new Set()).add(parent);
  parent.nestingLevel = Math.max(parent.nestingLevel, secondary.nestingLevel + 1);
}

/** `place` is the command's place in `parent`. */
export function execute(
  parent: TrackedBuffer,
  secondaries: readonly (TrackedBuffer | undefined)[],
  place: number,
  call: CallSite,
): void {
  secondaries.forEach((secondary, index) => {
    parent.ownScopes().execute(secondary?.scopes ?? NO_SCOPES, chainOf(secondary), call);
    if (!secondary) return;
    link(parent, secondary, call);
    inheritEvents(parent, secondary, index === secondaries.length - 1 ? place : 0);
  });
}

function removeUse({ pendingUses }: TrackedBuffer, use: PendingWork): void {
  if (pendingUses.length === 1) pendingUses.pop();
  else pendingUses.splice(pendingUses.indexOf(use), 1);
  use.sequence.remove(use);
}

function addUse(buffer: TrackedBuffer, use: PendingWork): void {
  // A literal has room for just one, where a push would reserve seventeen.
  if (buffer.pendingUses.length === 0) buffer.pendingUses = [use];
  else buffer.pendingUses.push(use);
  use.sequence.add(use);
}

/** A buffer's place in a submission. It takes the last position of its sequence. */
export class Use implements PendingUse, Work {
  readonly position: number;
  earlier: Work | undefined = undefined;
  later: Work | undefined = undefined;

  constructor(
    readonly buffer: TrackedBuffer,
    readonly sequence: Sequence,
    readonly submission: Submission,
    readonly batch: number,
    readonly index: number,
    readonly through: TrackedBuffer | undefined,
  ) {
    this.position = sequence.last;
  }

  finish(provenBy: CallSite): void {
    const { buffer } = this;
    removeUse(buffer, this);
    if (buffer.pendingUses.length > 0) return;
    const { invalidatedBy } = buffer;
    enter(buffer, invalidatedBy ? "invalid" : "executable", "seen finished", provenBy);
    if (invalidatedBy?.cause === "one-time-submit" && buffer.executedBy?.size)
      invalidateParents(parentsOf(buffer), buffer, USED_UP, invalidatedBy.call);
  }
}

export function submit(use: Use, attempt: Attempt): void {
  const { buffer, submission } = use;
  const { state, invalidatedBy } = buffer;
  const replaced = buffer.pendingUses.find((earlier) => earlier.sequence === use.sequence);
  if (replaced) removeUse(buffer, replaced);
  addUse(buffer, use);
  buffer.pool.usage.wasSubmitted = true;
  if (buffer.usage & UsageFlag.OneTimeSubmit)
    buffer.invalidatedBy ??= { cause: "one-time-submit", call: submission.call };
  enter(buffer, "pending", "submitted", submission.call, submission);

  attempt.onFailure(() => {
    if (buffer.freedBy) return;
    if (buffer.pendingUses.includes(use)) removeUse(buffer, use);
    if (replaced && !isProven(replaced)) addUse(buffer, replaced);
    buffer.invalidatedBy = invalidatedBy;
    const settled = state !== "pending" ? state : invalidatedBy ? "invalid" : "executable";
    enter(
      buffer,
      buffer.pendingUses.length > 0 ? "pending" : settled,
      "failed to submit",
      submission.call,
    );
  });
}

export function free(
  buffer: TrackedBuffer,
  event: "freed" | "freed with its pool",
  call: CallSite,
): void {
  const { pool } = buffer;
  discardRecording(buffer, event, call);
  if (buffer.formerParents) for (const parent of buffer.formerParents) unlink(parent, buffer);
  if (buffer.state === "pending") pool.pendingCount--;
  buffer.state = "initial";
  buffer.freedBy = call;
  buffer.transitions.add(event, "freed", call);
  pool.buffers.delete(buffer);
  pool.usedBuffers.delete(buffer);
}
