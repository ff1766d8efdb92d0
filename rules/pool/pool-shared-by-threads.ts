import { defineRule } from "../../src";
import { callOnThread } from "../shared/threads";
import { poolCreation } from "../shared/state";

const WRITE = "UNASSIGNED-Threading-MultipleThreads-Write";
const READ = "UNASSIGNED-Threading-MultipleThreads-Read";

export default defineRule({
  name: "pool-shared-by-threads",
  ids: [WRITE, READ],
  enabledBy: "thread_safety",
  summary: "two threads use one pool at the same time",
  explanation:
    "Every call on a command buffer, vkCmd* included, uses the buffer's pool, so two threads may not even record different buffers of one pool. Executing a secondary only reads its pool, which clashes with a reset or destroy. Only calls that overlap in time are caught; the setting `race_hunt` makes that likely.",
  help: "give each thread a pool of its own, or hold one lock around every call that uses this pool or its buffers",
  threadOverlap({ site, pool, buffer, reads, other }, report) {
    report({
      id: reads ? READ : WRITE,
      message: `${pool?.label ?? "a command pool that is being destroyed"} used by two threads at once: ${callOnThread(site)} and ${callOnThread(other.site)}`,
      objects: [pool, buffer],
      related: [
        { label: "other thread's call", call: other.site },
        ...(pool ? [poolCreation(pool)] : []),
      ],
      notes: [
        reads || other.reads
          ? "executing a secondary reads its pool, which no other thread may reset or destroy meanwhile"
          : "every call on a command buffer uses its pool, so the two calls clash even if their buffers differ",
      ],
    });
  },
});
