import { analysis, defineRule, type DeviceObject } from "../../src";
import { isPending } from "../shared/preconditions";
import { explainUse } from "../shared/holds";

export default defineRule({
  name: "set-updated-in-use",
  ids: ["VUID-vkUpdateDescriptorSets-None-03047"],
  summary: "a descriptor set is updated while pending work has it bound",
  explanation:
    "The GPU may be reading the set. Only a binding that was created with UPDATE_AFTER_BIND or UPDATE_UNUSED_WHILE_PENDING may change meanwhile.",
  help: "wait for the work that uses the set first, or keep a set for each frame in flight",
  when: { updateDescriptorSets: isPending },
  updateDescriptorSets({ updates }, report) {
    const checked = new Set<DeviceObject>();
    for (const update of updates) {
      const { set, binding } = update;
      if (!analysis.disturbsHolders(update) || checked.has(set)) continue;
      checked.add(set);
      const use = explainUse(set, "keep a set for each frame in flight");
      if (!use) continue;
      report({
        ...use,
        message: `${set.label} updated while pending work uses it`,
        notes: [
          `its binding ${binding} has neither UPDATE_AFTER_BIND nor UPDATE_UNUSED_WHILE_PENDING`,
          ...(use.notes ?? []),
        ],
      });
    }
  },
});
