import { PoolFlag, defineRule, type CommandBuffer, type Report } from "../../src";
import { poolCreation } from "../shared/state";
import { hasFlag } from "../shared/preconditions";

const BEGIN = "VUID-vkBeginCommandBuffer-commandBuffer-00050";
const RESET = "VUID-vkResetCommandBuffer-commandBuffer-00046";

function check(id: string, action: string, buffer: CommandBuffer, report: Report): void {
  if (buffer.pool.flags & PoolFlag.ResetCommandBuffer) return;
  report({
    id,
    message: `${buffer.label} ${action}, but ${buffer.pool.label} does not allow resetting single buffers`,
    objects: [buffer, buffer.pool],
    related: [poolCreation(buffer.pool, "pool created without the reset flag")],
  });
}

export default defineRule({
  name: "reset-needs-pool-flag",
  ids: [BEGIN, RESET],
  summary: "a single command buffer is reset, or begun again, in a pool without the reset flag",
  explanation:
    "Beginning a buffer that has been recorded resets it. Without the flag, buffers can be reset only all together.",
  help: "create the pool with VK_COMMAND_POOL_CREATE_RESET_COMMAND_BUFFER_BIT, or reset the whole pool with vkResetCommandPool",
  when: {
    vkBeginCommandBuffer: ({ buffer }) =>
      buffer.state !== "initial" && !hasFlag(buffer.pool.flags, PoolFlag.ResetCommandBuffer),
    vkResetCommandBuffer: ({ buffer }) => !hasFlag(buffer.pool.flags, PoolFlag.ResetCommandBuffer),
  },
  vkBeginCommandBuffer({ buffer }, report) {
    // begin-while-recording reports the one other state.
    if (buffer.state !== "initial" && buffer.state !== "recording")
      check(BEGIN, "is begun again, which resets it", buffer, report);
  },
  vkResetCommandBuffer: ({ buffer }, report) => check(RESET, "is reset", buffer, report),
});
