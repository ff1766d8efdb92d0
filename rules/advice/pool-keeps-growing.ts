import { defineRule } from "../../src";
import { poolCreation } from "../shared/state";

/** A pool that allocates many buffers at start-up, even in a few stages, stays below this. */
const ROUNDS = 32;

export default defineRule({
  name: "pool-keeps-growing",
  ids: ["WARNING-vkpool-pool-keeps-growing"],
  severity: "warning",
  summary: "the number of live buffers in a pool keeps growing",
  explanation: `Resetting a pool does not free its buffers, so allocating anew each frame leaks. Reported once for each pool, when it has \`growth_threshold\` live buffers and has grown in ${ROUNDS} rounds, with a submit, a wait, a poll, a pool reset or a begin between one round and the next. Secondaries that are begun and ended do not end a round.`,
  help: "allocate the buffers once and record them again, or free them with vkFreeCommandBuffers when their work has finished",
  when: { vkAllocateCommandBuffers: ({ isOverBudget }) => isOverBudget },
  vkAllocateCommandBuffers({ device, pool, allocateInfo, badPointers }, report) {
    if (!pool || !allocateInfo || badPointers.length > 0) return;
    const { mostBuffers, growthRounds, roundIsOver } = pool.usage;
    const isLeak = (buffers: number, rounds: number): boolean =>
      buffers >= device.settings.growth_threshold && rounds >= ROUNDS;
    const buffers = pool.buffers.size + allocateInfo.commandBufferCount;
    const rounds = growthRounds + Number(roundIsOver);
    if (buffers <= mostBuffers || isLeak(mostBuffers, growthRounds) || !isLeak(buffers, rounds))
      return;
    report({
      message: `${pool.label} keeps growing: it now has ${buffers} live command buffers`,
      related: [poolCreation(pool)],
      notes: [`it has grown in ${rounds} rounds, and vkResetCommandPool does not free buffers`],
    });
  },
  budget({ device, usage: { mostBuffers, growthRounds } }) {
    const threshold = device.settings.growth_threshold;
    if (mostBuffers >= threshold && growthRounds >= ROUNDS) return Infinity;
    // Each further round takes at least one more buffer.
    return Math.max(threshold - 1, mostBuffers + ROUNDS - growthRounds - 1);
  },
});
