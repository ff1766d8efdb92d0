import { precompute } from "../../scripts/precompute/derive";
import { QueueFlag } from "../../src/vulkan/constants";
import { CORE_FEATURES, FEATURE_STRUCTS } from "../../src/vulkan/registry";

test("the precomputed cache holds for a device with every feature and more families", () => {
  const { Graphics, Compute, Transfer, SparseBinding, Protected } = QueueFlag;
  const richest = precompute({
    features: [...CORE_FEATURES, ...FEATURE_STRUCTS.flatMap(({ features }) => features)],
    families: [Graphics | Compute | Transfer | SparseBinding | Protected, Transfer],
  });
  expect(richest.entries.length).toBeGreaterThan(100);
  // A feature may permit more commands. Without their bits they ask, which is never wrong.
  const poorest = precompute();
  const entries = richest.entries.map(({ next, ...entry }, index) => ({
    ...entry,
    next: { ...next, allowance: next.allowance & poorest.entries[index].next.allowance },
  }));
  expect({ ...richest, entries }).toEqual(poorest);
});
