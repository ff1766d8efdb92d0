import { derivePrimer } from "../../scripts/primer/derive";
import { QueueFlag } from "../../src/vulkan/constants";
import { CORE_FEATURES, FEATURE_STRUCTS } from "../../src/vulkan/registry";

test("the primer holds as it is for a device with every feature and more families", () => {
  const { Graphics, Compute, Transfer, SparseBinding, Protected } = QueueFlag;
  const richest = derivePrimer({
    features: [...CORE_FEATURES, ...FEATURE_STRUCTS.flatMap(({ features }) => features)],
    families: [Graphics | Compute | Transfer | SparseBinding | Protected, Transfer],
  });
  expect(richest.steps.length).toBeGreaterThan(100);
  expect(richest).toEqual(derivePrimer());
});
