// Explaining why work counts as pending: what would have proven it done, and what was awaited instead.
import {
  wording,
  type CallSite,
  type CommandBuffer,
  type Device,
  type PendingUse,
  type Problem,
  type Related,
  type Submission,
  type Wait,
  type WaitTarget,
} from "../../src";
import { submittedAt } from "./submit";
import { checkResultOf, describeWait, isSignalledFromCreation } from "./waits";

const WAITS_SHOWN = 2;

type Explanation = Required<Pick<Problem, "related" | "notes" | "help" | "objects">>;

/** A fence or a timeline value that would prove a submission, and the submission that signals it. */
interface Proof extends Pick<WaitTarget, "object" | "value"> {
  readonly submission: Submission;
}

const covers = (submission: Submission | undefined, pending: Submission): boolean =>
  submission === pending ||
  (submission?.queue === pending.queue &&
    submission.call.command.startsWith("vkQueueSubmit") &&
    submission.call.number > pending.call.number);

function coveringSubmissions(device: Device, pending: Submission): Submission[] {
  const later = device.activity.filter(
    (entry): entry is Submission =>
      entry.kind === "submission" && entry !== pending && covers(entry, pending),
  );
  return [pending, ...later];
}

/** The first from that submission on. */
function proofFor(device: Device, pending: Submission): Proof | undefined {
  for (const submission of coveringSubmissions(device, pending)) {
    const { fence, timelineSignal: signal } = submission;
    if (fence?.submission === submission) return { object: fence, value: undefined, submission };
    if (signal) return { object: signal.semaphore, value: signal.value, submission };
  }
  return undefined;
}

export const waitsSince = (device: Device, { number }: CallSite): Wait[] =>
  device.activity.filter(
    (entry): entry is Wait => entry.kind === "wait" && entry.call.number > number,
  );

/** The last wait that would have proven the submission, had it succeeded. */
export function missedWait(device: Device, pending: Submission): Wait | undefined {
  const signals = coveringSubmissions(device, pending).flatMap((each) => each.timelineSignal ?? []);
  const wouldProve = ({ object, value = 0n, submission }: WaitTarget): boolean =>
    covers(submission, pending) ||
    signals.some((signal) => signal.semaphore === object && value >= (signal.value ?? 0n));
  return waitsSince(device, pending.call).findLast(
    ({ done, targets }) => !done && targets.some(wouldProve),
  );
}

function remedy(pending: Submission, proof: Proof | undefined, waits: readonly Wait[]): string {
  const awaited = waits.flatMap(({ done, any, targets }) => (done && !any ? targets : []));
  if (proof?.object.kind === "fence" && awaited.some(({ object }) => object === proof.object))
    return `wait on ${proof.object.label} once more, after the submission in call ${proof.submission.call.number} that reuses it`;
  if (proof) return `wait on ${wording.describeTarget(proof)} first`;
  if (pending.fence)
    return `wait on ${pending.fence.label} after the submission in call ${pending.call.number}, before that fence is reset or reused`;
  const unused = awaited.findLast(isSignalledFromCreation)?.object;
  return unused
    ? `reset ${unused.label}, and pass it to the submission in call ${pending.call.number}`
    : `pass a fence to the submission in call ${pending.call.number} and wait on it first, or call vkQueueWaitIdle`;
}

export function explainSubmission(
  device: Device,
  pending: Submission,
  detail?: string,
): Explanation {
  const missed = missedWait(device, pending);
  const all = waitsSince(device, pending.call);
  const waits = missed ? [missed] : all.slice(-WAITS_SHOWN);
  const lastWait = waits.at(-1);
  const related: Related[] = [{ label: "pending since", call: pending.call, detail }];
  if (lastWait)
    related.push({
      label: lastWait === all.at(-1) ? "last wait" : "earlier wait",
      call: lastWait.call,
    });
  const proof = proofFor(device, pending);
  return {
    objects: [pending.queue, proof?.object],
    related,
    notes: [
      `nothing since call ${pending.call.number} shows that this submission finished`,
      ...waits.flatMap((wait) => describeWait(wait, pending, proof?.object)),
    ],
    help: missed ? checkResultOf(missed.call) : remedy(pending, proof, all),
  };
}

function placeOf({ submission, batch, index, through }: PendingUse): string {
  const at = submittedAt(submission.call.command === "vkQueueSubmit" ? 1 : 2, batch, index);
  return through ? `executed by ${through.label} in ${at}` : at;
}

/** `alternative` is another way out than waiting. */
export function explainPending(buffer: CommandBuffer, alternative?: string): Partial<Explanation> {
  const use = buffer.pendingUses.at(-1);
  if (!use) return { objects: [buffer] };
  const { device } = buffer.pool;
  const explanation = explainSubmission(device, use.submission, placeOf(use));
  const hasOneCure = alternative === undefined || missedWait(device, use.submission);
  const others = buffer.pendingUses
    .slice(0, -1)
    .map(
      ({ submission }) =>
        `it is also pending on ${submission.queue.label}, since call ${submission.call.number}`,
    );
  return {
    ...explanation,
    objects: [buffer, ...explanation.objects],
    notes: [...explanation.notes, ...others],
    help: hasOneCure ? explanation.help : `${explanation.help}, or ${alternative}`,
  };
}
