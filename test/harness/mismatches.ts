// Compares what a script's steps did with what the script says they should.
import { raisedIds, type Outcome } from "./puppet";

export const VALIDATION_FAILED = -1000011001;
export const ERROR_SEVERITY = 0x1000;

/** The loader answers these, or may. */
const NEEDS_NO_DRIVER = /^(instance|messenger|reporter|tools|release|clean-up|destroy|name)\b/;

function* problems(step: Outcome): Generator<string> {
  const { call, ids, mentions, messages, result, reached } = step;
  const raised = raisedIds(step);
  const texts = messages.map(({ text }) => text).join("\n");
  if (raised.join() !== ids.join()) {
    yield `expected [${ids.join(" ")}], got [${raised.join(" ")}]\n${texts}`;
    return;
  }
  for (const mention of mentions)
    if (!texts.includes(mention)) yield `no message mentions "${mention}"\n${texts}`;

  const words = call.split(" ");
  const hasError = messages.some(({ severity }) => severity === ERROR_SEVERITY);
  // vkDestroyDevice cannot be refused.
  const refusable = !words.includes("allow") && !ids.includes("VUID-vkDestroyDevice-device-05137");
  if (hasError && refusable) {
    if (result !== undefined && result !== VALIDATION_FAILED)
      yield `refused, yet returned ${result}`;
    if (reached?.length) yield `refused, yet the driver got ${reached.join()}`;
    return;
  }
  const mayFail = hasError || words.some((word) => word.startsWith("returns="));
  if (result === VALIDATION_FAILED || (!mayFail && (result ?? 0) < 0)) yield `returned ${result}`;
  if (reached?.length === 0 && !NEEDS_NO_DRIVER.test(call)) yield "never reached the driver";
}

/** One entry for each thing that went otherwise than the script says. */
export function mismatches(steps: readonly Outcome[]): string[] {
  return steps.flatMap((step, index) =>
    [...problems(step)].map((problem) => `step ${index + 1}, "${step.call}": ${problem}`),
  );
}
