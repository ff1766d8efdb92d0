import { defineRule, type CommandBuffer, type Pool, type Report } from "../../src";
import { explainPending } from "../shared/pending";
import { isPending } from "../shared/preconditions";

function check(id: string, verb: string, pool: Pool | undefined, report: Report): void {
  if (!pool || pool.pendingCount === 0) return;
  // Waiting for the latest submission usually covers the others.
  const submittedIn = (buffer: CommandBuffer): number =>
    buffer.pendingUses.at(-1)?.submission.call.number ?? 0;
  const buffer = [...pool.usedBuffers].reduce((latest, next) =>
    submittedIn(next) > submittedIn(latest) ? next : latest,
  );
  const { objects = [], notes = [], ...explanation } = explainPending(buffer);
  const more = pool.pendingCount - 1;
  report({
    ...explanation,
    id,
    at: "commandPool",
    message: `${pool.label} ${verb} while its ${buffer.label} is still pending`,
    objects: [pool, ...objects],
    notes:
      more > 0
        ? [...notes, `the pool has ${more} more pending command buffer${more === 1 ? "" : "s"}`]
        : notes,
  });
}

const RESET = "VUID-vkResetCommandPool-commandPool-00040";
const DESTROY = "VUID-vkDestroyCommandPool-commandPool-00041";

export default defineRule({
  name: "pool-still-pending",
  ids: [RESET, DESTROY],
  summary: "a pool is reset or destroyed while one of its buffers is pending",
  explanation:
    "The GPU may still be reading the pool's memory. Work counts as pending until the program has seen it finish, however quick the GPU was.",
  help: "wait for the pool's submissions first",
  when: { vkResetCommandPool: isPending, vkDestroyCommandPool: isPending },
  vkResetCommandPool: ({ pool }, report) => check(RESET, "reset", pool, report),
  vkDestroyCommandPool({ device, pool }, report) {
    if (!device.isLost) check(DESTROY, "destroyed", pool, report);
  },
});
