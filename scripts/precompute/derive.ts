// Derives the precomputed cache (layer/cache/precomputed.h), by putting simulated calls to the checker's own
// cache under the default settings.
import { BUILT_IN_RULES } from "../../rules";
import { optInFlagsFor } from "../../src/bridge/decode/opt-in";
import { VerdictCache, createdBy, type CacheEntry } from "../../src/cache/verdict-cache";
import { Engine } from "../../src/engine/engine";
import { IGNORED_QUEUE_FLAGS } from "../../src/engine/facts";
import { simulate, type DeviceOptions } from "../../src/testing/simulation";
import { BARE } from "../../src/engine/call-keys";
import { TrackedDevice } from "../../src/model/device/device";
import { apply } from "../../src/model/effects/apply";
import type { ModelCall } from "../../src/model/effects/calls";
import { TrackedQueue } from "../../src/model/sync/queue";
import { DEFAULT_SETTINGS } from "../../src/settings/defaults";
import { QueueFlag } from "../../src/vulkan/constants";
import { BARE_EVENTS, digestsOf, wordsOf, type Words } from "./digests";
import { PROGRAMS, withPlainPass } from "./programs";

export interface Precomputed {
  /** The facts behind each state id, from 1 on. */
  readonly states: readonly string[];
  readonly queueId: number;
  readonly optIns: readonly number[];
  /** Sorted by digest. */
  readonly entries: readonly (CacheEntry & { readonly digest: bigint })[];
}

const FAMILY_FLAGS = QueueFlag.Graphics | QueueFlag.Compute | QueueFlag.Transfer;

/** By default for a device with no features, since preconditions only relax with more. */
export function precompute(options: DeviceOptions = { families: [FAMILY_FLAGS] }): Precomputed {
  const engine = new Engine(
    BUILT_IN_RULES.filter(({ enabledBy }) => !enabledBy || DEFAULT_SETTINGS[enabledBy]),
    (_rule, error) => {
      throw error;
    },
    new Set(BUILT_IN_RULES),
  );
  const model = simulate(options, apply);
  const [device, queue] = [model.device, model.queue()];
  if (!(device instanceof TrackedDevice && queue instanceof TrackedQueue))
    throw new Error("a simulation hands out the model's own objects");
  const cache = new VerdictCache(device, engine);
  const found = new Map<string, { words: Words; entry: CacheEntry }>();
  function keep(words: Words, entries: readonly CacheEntry[]): void {
    for (const entry of entries)
      found.set(JSON.stringify([words, entry.subject, entry.context, entry.flags]), {
        words,
        entry,
      });
  }

  for (const program of PROGRAMS) {
    let isLegal = true;
    program(
      simulate(options, (simulated) => {
        const call = withPlainPass(simulated);
        const [words, keys] = [wordsOf(call), engine.keyPartsOf(call)];
        isLegal &&= call.event === "vkCmd" || cache.canCache(call, keys);
        apply(call);
        if (isLegal) keep(words, cache.cacheEntries(call, keys, createdBy(call)));
      }),
    );
  }
  for (const [event, words] of BARE_EVENTS) {
    const call = { event, device, badPointers: [], badHandles: [] } as unknown as ModelCall;
    if (!engine.needsEvery(call)) keep(words, cache.cacheEntries(call, [BARE], undefined));
  }
  return {
    queueId: cache.stateOf(queue).id,
    optIns: optInFlagsFor(engine.optIns),
    states: cache.states,
    entries: [...found.values()]
      .flatMap(({ words, entry }) => digestsOf(words).map((digest) => ({ ...entry, digest })))
      .sort((a, b) => Math.sign(Number(a.digest - b.digest))),
  };
}

/** The lines of precomputed.c. */
export const precomputedSource = ({ queueId, optIns, entries }: Precomputed): string[] => [
  '#include "cache/precomputed.h"',
  "const CacheEntry precomputed_entries[] = {",
  ...entries.map(
    ({ digest, subject, context, flags, next: { id, invalidId, allowance, traits } }) =>
      `    {${digest}U, {${subject}, ${context}, ${flags}, {.id = ${id}, .invalid_id = ${invalidId}, .allowance = ${allowance}U, .traits = ${traits}}}},`,
  ),
  "};",
  `const size_t precomputed_count = ${entries.length};`,
  `const uint32_t precomputed_family_may_have = ${IGNORED_QUEUE_FLAGS | QueueFlag.Transfer};`,
  `const uint32_t precomputed_family_flags = ${IGNORED_QUEUE_FLAGS | FAMILY_FLAGS};`,
  `const uint32_t precomputed_queue_id = ${queueId};`,
  `atomic_uchar opt_ins[COMMAND_COUNT] = {${optIns.join(", ") || "0"}};`,
];
