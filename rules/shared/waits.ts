// Why the waits that a program made did not prove a submission finished.
import { wording, type CallSite, type Submission, type Wait, type WaitTarget } from "../../src";

export const isSignalledFromCreation = ({ signalledBy }: WaitTarget): boolean =>
  signalledBy?.command === "vkCreateFence";

/** For a fence that no queue was to signal. */
function whyIdle(target: WaitTarget): string {
  if (isSignalledFromCreation(target))
    return "which was created signalled and given to no submission, so the wait returned at once";
  return target.signalledBy
    ? `which belongs to ${target.signalledBy.command}, and shows only that the image is ready`
    : "which stands for no submission to a queue";
}

function whyNotEnough(target: WaitTarget, pending: Submission, isReused: boolean): string {
  const { object, submission } = target;
  if (object.kind === "queue") {
    return object === pending.queue ? "" : `, but the submission went to ${pending.queue.label}`;
  }
  if (object.kind === "semaphore") return ", which the submission need not have finished for";
  if (object.kind !== "fence") return "";
  if (!submission) return `, ${whyIdle(target)}`;
  const belongs = isReused ? "at that time belonged" : "belongs";
  if (submission.queue !== pending.queue)
    return `, which ${belongs} to a submission to ${submission.queue.label}`;
  return submission.call.number < pending.call.number
    ? `, which ${belongs} to an earlier submission (call ${submission.call.number})`
    : `, which ${belongs} to ${submission.call.command}, and does not cover command buffers`;
}

/** `proof` is the fence or semaphore that would prove the submission now. */
export function describeWait(
  { call, done, any, targets }: Wait,
  pending: Submission,
  proof: WaitTarget["object"] | undefined,
): string[] {
  const [only] = targets;
  const awaited =
    targets.length > 0
      ? targets.map(wording.describeTarget).join(any ? " or " : " and ")
      : call.command;
  const opening = `call ${call.number}`;
  if (!done)
    return [
      `${opening} found ${targets.length > 0 ? awaited : "the work"} not ready, which proves nothing`,
    ];
  if (only && targets.length === 1)
    return [`${opening} waited on ${awaited}${whyNotEnough(only, pending, only.object === proof)}`];
  return [
    any
      ? `${opening} waited on ${awaited}, and either could have ended the wait`
      : `${opening} ${targets.length > 0 ? "waited on" : "was"} ${awaited}, which does not cover this submission`,
    ...targets
      .filter(({ signalledBy }) => signalledBy)
      .map((target) => `one of those is ${target.object.label}, ${whyIdle(target)}`),
  ];
}

/** For a wait on the right thing, which the program went on from although it had not succeeded. */
export function checkResultOf({ command, number }: CallSite): string {
  const result = command.startsWith("vkWait") ? "VK_TIMEOUT" : "VK_NOT_READY";
  return `check the result of ${command} in call ${number}, and go on only after VK_SUCCESS; ${result} means that the work may still be running`;
}
