// Derives the primer (layer/clearance/primer.h), by putting simulated calls to the checker's own
// clearance under the default settings.
import { BUILT_IN_RULES } from "../../rules";
import { Clearance, createdBy, type CleanStep } from "../../src/engine/clearance";
import { Engine } from "../../src/engine/engine";
import { IGNORED_QUEUE_FLAGS } from "../../src/engine/facts";
import { simulate, type DeviceOptions } from "../../src/engine/simulation";
import { BARE } from "../../src/engine/step-keys";
import { TrackedDevice } from "../../src/model/device/device";
import { apply } from "../../src/model/effects/apply";
import type { ModelCall } from "../../src/model/effects/calls";
import { TrackedQueue } from "../../src/model/sync/queue";
import { DEFAULT_SETTINGS } from "../../src/settings/defaults";
import { QueueFlag } from "../../src/vulkan/constants";
import { BARE_EVENTS, digestsOf, wordsOf, type Words } from "./digests";
import { PROGRAMS, withPlainPass } from "./programs";

export interface Primer {
  /** The facts behind each state id, from 1 on. */
  readonly states: readonly string[];
  readonly queueId: number;
  /** Sorted by digest. */
  readonly steps: readonly (CleanStep & { readonly digest: bigint })[];
}

const FAMILY_FLAGS = QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer;

/** By default for a device with no features, since gates only relax with more. */
export function derivePrimer(options: DeviceOptions = { families: [FAMILY_FLAGS] }): Primer {
  const engine = new Engine(
    BUILT_IN_RULES.filter(({ enabledBy }) => !enabledBy || DEFAULT_SETTINGS[enabledBy]),
    (_rule, error) => {
      throw error;
    },
  );
  const model = simulate(options, apply);
  const [device, queue] = [model.device, model.queue()];
  if (!(device instanceof TrackedDevice && queue instanceof TrackedQueue))
    throw new Error("a simulation hands out the model's own objects");
  const clearance = new Clearance(device, engine);
  const found = new Map<string, { words: Words; step: CleanStep }>();
  function keep(words: Words, steps: readonly CleanStep[]): void {
    for (const step of steps)
      found.set(JSON.stringify([words, step.subject, step.context, step.flags]), { words, step });
  }

  for (const program of PROGRAMS) {
    let isLegal = true;
    program(
      simulate(options, (simulated) => {
        const call = withPlainPass(simulated);
        const [words, keys] = [wordsOf(call), engine.stepKeysOf(call)];
        isLegal &&= call.event === "vkCmd" || clearance.canClear(call, keys);
        apply(call);
        if (isLegal) keep(words, clearance.cleanSteps(call, keys, createdBy(call)));
      }),
    );
  }
  for (const [event, words] of BARE_EVENTS) {
    const call = { event, device, badPointers: [], badHandles: [] } as unknown as ModelCall;
    if (!engine.needsEvery(call)) keep(words, clearance.cleanSteps(call, [BARE], undefined));
  }
  return {
    queueId: clearance.stateOf(queue).id,
    states: clearance.states,
    steps: [...found.values()]
      .flatMap(({ words, step }) => digestsOf(words).map((digest) => ({ ...step, digest })))
      .sort((a, b) => Math.sign(Number(a.digest - b.digest))),
  };
}

/** The lines of primer.c. */
export const primerSource = ({ queueId, steps }: Primer): string[] => [
  '#include "clearance/primer.h"',
  "const CleanStep primed_steps[] = {",
  ...steps.map(
    ({ digest, subject, context, flags, next: { id, invalidId, allowance, traits } }) =>
      `    {${digest}U, {${subject}, ${context}, ${flags}, {.id = ${id}, .invalid_id = ${invalidId}, .allowance = ${allowance}U, .traits = ${traits}}}},`,
  ),
  "};",
  `const size_t primed_step_count = ${steps.length};`,
  `const uint32_t primed_family_may_have = ${IGNORED_QUEUE_FLAGS | QueueFlag.Transfer};`,
  `const uint32_t primed_family_flags = ${IGNORED_QUEUE_FLAGS | FAMILY_FLAGS};`,
  `const uint32_t primed_queue_id = ${queueId};`,
];
