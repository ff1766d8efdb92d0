import { defineRule } from "../../src";
import { poolCreation } from "../shared/state";

const MISSING = "VUID-vkDestroyCommandPool-commandPool-00042";
const EXTRA = "VUID-vkDestroyCommandPool-commandPool-00043";

export default defineRule({
  name: "allocator-mismatch",
  ids: [MISSING, EXTRA],
  summary: "a pool is destroyed with an allocator but was created without, or the reverse",
  explanation:
    "The pool's memory would be freed by an allocator that did not provide it. Whether two different sets of callbacks are compatible cannot be seen from a layer, so any two pass.",
  help: "pass the same pAllocator to vkCreateCommandPool and vkDestroyCommandPool",
  when: {
    vkDestroyCommandPool: ({ pool, allocator }) => pool?.hasAllocator === (allocator === undefined),
  },
  vkDestroyCommandPool({ pool, allocator, badPointers }, report) {
    const hasAllocator = allocator !== undefined;
    if (!pool || badPointers.length > 0 || pool.hasAllocator === hasAllocator) return;
    const [now, then] = hasAllocator ? ["with", "without"] : ["without", "with"];
    report({
      id: hasAllocator ? EXTRA : MISSING,
      at: "pAllocator",
      message: `${pool.label} is destroyed ${now} an allocator, but was created ${then} one`,
      related: [poolCreation(pool, `created ${then} an allocator`)],
    });
  },
});
