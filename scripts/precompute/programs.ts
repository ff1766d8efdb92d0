// The programs whose keys are precomputed: each way in which a primary buffer plainly lives and ends.
// Some are wrong, such as a reset without the pool's flag, and count only up to their mistake.
import { PLAIN_PASS } from "../../src/engine/scope-facts";
import type { SimulatedDevice } from "../../src/testing/simulation";
import type { CommandBuffer } from "../../src/model/api/views";
import type { ModelCall } from "../../src/model/effects/calls";
import { PoolFlag, UsageFlag } from "../../src/vulkan/constants";

export type Program = (vk: SimulatedDevice) => void;
type Move = (vk: SimulatedDevice, buffer: CommandBuffer) => void;

const { Transient, ResetCommandBuffer } = PoolFlag;
const POOL_FLAGS = [0, Transient, ResetCommandBuffer, Transient | ResetCommandBuffer];
const USAGES = [0, UsageFlag.OneTimeSubmit, UsageFlag.SimultaneousUse];
const RESET_FLAGS = [0, 1];

const submit: Move = (vk, buffer) => {
  vk.submit([buffer]);
  vk.waitIdle();
};

const PASSES = [
  ["vkCmdBeginRenderPass", "vkCmdEndRenderPass"],
  ["vkCmdBeginRenderPass2", "vkCmdEndRenderPass2"],
  ["vkCmdBeginRendering", "vkCmdEndRendering"],
];
const RECORDINGS = [
  [],
  ["vkCmdFillBuffer"],
  ...PASSES.flatMap((pass) => [
    [...pass, ...pass],
    ["vkCmdFillBuffer", ...pass],
  ]),
];

/** A simulated pass takes secondaries, and has no shape. */
export function withPlainPass(call: ModelCall): ModelCall {
  if (call.event !== "scopeCommand" || !call.pass) return call;
  const { shape, rendering } = PLAIN_PASS;
  const contents = call.kind === "rendering" ? { rendering } : { shape };
  const pass = { ...call.pass, ...contents, takesSecondaries: false, tileShading: 0 };
  return { ...call, pass, takesSecondaries: false };
}

/** Each leaves a new buffer in some state. */
const BEGINNINGS: Move[] = [
  () => undefined,
  ...USAGES.flatMap((usage) =>
    RECORDINGS.flatMap((commands) => {
      const moves: Move[] = [
        (vk, buffer) => {
          vk.begin(buffer, usage);
          for (const command of commands) vk.record(buffer, command);
        },
        (vk, buffer) => vk.end(buffer),
        submit,
      ];
      return moves.map(
        (_, last): Move =>
          (vk, buffer) =>
            moves.slice(0, last + 1).forEach((move) => move(vk, buffer)),
      );
    }),
  ),
];

const ENDINGS: Move[] = [
  (vk, buffer) => vk.free(buffer),
  (vk, buffer) => vk.destroyPool(buffer.pool),
  ...USAGES.map(
    (usage): Move =>
      (vk, buffer) =>
        vk.begin(buffer, usage),
  ),
  ...RESET_FLAGS.flatMap((flags): Move[] => [
    (vk, buffer) => vk.reset(buffer, flags),
    (vk, buffer) => vk.resetPool(buffer.pool, flags),
  ]),
];

const bufferPrograms = POOL_FLAGS.flatMap((flags) =>
  BEGINNINGS.flatMap((beginning) =>
    ENDINGS.map((ending): Program => (vk) => {
      const buffer = vk.allocate(vk.createPool(flags));
      beginning(vk, buffer);
      ending(vk, buffer);
    }),
  ),
);

const fencePrograms = [false, true].map((isSignalled): Program => (vk) => {
  vk.destroyFence(vk.createFence(isSignalled));
  const fence = vk.createFence(isSignalled);
  vk.resetFence(fence);
  vk.submit([], { fence });
  vk.wait(fence);
  vk.destroyFence(fence);
  vk.destroyDevice();
});

export const PROGRAMS: readonly Program[] = [...bufferPrograms, ...fencePrograms];
