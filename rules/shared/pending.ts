// Explaining why work counts as pending: what would have proven it done, and what was awaited instead.
import type { Problem, Related } from "../../src/engine/rule";
import type {
  CommandBuffer,
  Device,
  PendingUse,
  Submission,
  Wait,
  WaitTarget,
} from "../../src/model/api/views";
import { submittedAt } from "../../src/model/api/calls";
import { describeTarget } from "../../src/model/api/wording";

const WAITS_SHOWN = 2;

type Explanation = Required<Pick<Problem, "related" | "notes" | "help" | "objects">>;

function whyNotEnough(target: WaitTarget, pending: Submission): string {
  const { object, submission } = target;
  if (object.kind === "queue") {
    return object === pending.queue ? "" : `, but the submission went to ${pending.queue.label}`;
  }
  if (object.kind === "semaphore") return ", which the submission need not have finished for";
  if (object.kind !== "fence") return "";
  if (!submission) return ", which stands for no submission to a queue";
  if (submission.queue !== pending.queue)
    return `, which belongs to a submission to ${submission.queue.label}`;
  return submission.call.number < pending.call.number
    ? `, which belongs to an earlier submission (call ${submission.call.number})`
    : `, which belongs to ${submission.call.command}, and does not cover command buffers`;
}

function describeWait({ call, done, any, targets }: Wait, pending: Submission): string {
  const [only] = targets;
  const awaited =
    targets.length > 0 ? targets.map(describeTarget).join(any ? " or " : " and ") : call.command;
  if (!done)
    return `call ${call.number} found ${targets.length > 0 ? awaited : "the work"} not ready, which proves nothing`;
  if (any) return `call ${call.number} waited on ${awaited}, and either could have ended the wait`;
  if (only && targets.length === 1)
    return `call ${call.number} waited on ${awaited}${whyNotEnough(only, pending)}`;
  return `call ${call.number} ${targets.length > 0 ? "waited on" : "was"} ${awaited}, which does not cover this submission`;
}

/** The first fence or timeline value from that submission on that would prove it. */
function proofFor(
  device: Device,
  pending: Submission,
): { text: string; object: WaitTarget["object"] } | undefined {
  const later = device.activity.filter(
    (entry): entry is Submission =>
      entry.kind === "submission" &&
      entry.queue === pending.queue &&
      entry.call.command.startsWith("vkQueueSubmit") &&
      entry.call.number > pending.call.number,
  );
  for (const submission of [pending, ...later]) {
    const { fence, timelineSignal } = submission;
    if (fence?.submission === submission) return { text: fence.label, object: fence };
    if (timelineSignal) {
      const target = { object: timelineSignal.semaphore, value: timelineSignal.value };
      return { text: describeTarget(target), object: target.object };
    }
  }
  return undefined;
}

function remedy(pending: Submission, proof: string | undefined): string {
  if (proof !== undefined) return `wait on ${proof} first`;
  if (pending.fence) return `wait on ${pending.fence.label} before resetting or reusing it`;
  return `pass a fence to the submission in call ${pending.call.number} and wait on it first, or call vkQueueWaitIdle`;
}

export function explainSubmission(
  device: Device,
  pending: Submission,
  detail?: string,
): Explanation {
  const waits = device.activity
    .filter(
      (entry): entry is Wait => entry.kind === "wait" && entry.call.number > pending.call.number,
    )
    .slice(-WAITS_SHOWN);
  const lastWait = waits.at(-1);
  const related: Related[] = [{ label: "pending since", call: pending.call, detail }];
  if (lastWait) related.push({ label: "last wait", call: lastWait.call });
  const proof = proofFor(device, pending);
  return {
    objects: [pending.queue, proof?.object],
    related,
    notes: [
      `nothing since call ${pending.call.number} shows that this submission finished`,
      ...waits.map((wait) => describeWait(wait, pending)),
    ],
    help: remedy(pending, proof?.text),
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
  const explanation = explainSubmission(buffer.pool.device, use.submission, placeOf(use));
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
    help: alternative === undefined ? explanation.help : `${explanation.help}, or ${alternative}`,
  };
}
