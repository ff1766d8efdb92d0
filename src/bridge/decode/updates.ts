// Updating descriptor sets.
import { Descriptors, type Run } from "../../model/objects/descriptors";
import type { TrackedObject } from "../../model/objects/object";
import { objectTypeNamed } from "../../vulkan/objects";
import { LAYOUT } from "../layout";
import { RunAction } from "../wire-objects";
import type { Arguments, Decoder, Decoders } from "./arguments";

const { Run: RunLayout, Update } = LAYOUT;
const SET = objectTypeNamed("VkDescriptorSet").index;
const SAMPLER = objectTypeNamed("VkSampler").index;

/** Undefined if the set is not followed, or was replaced by another thread since the shim read it. */
function runAt(args: Arguments, at: number, set: TrackedObject): Run | undefined {
  const { record } = args;
  const target = set.detailsAs(Descriptors)?.layout.bindings[record.u32(at + RunLayout.binding)];
  const element = record.u32(at + RunLayout.element);
  const count = record.u32(at + RunLayout.count);
  if (!target || element + count > target.count) return undefined;
  const action = record.u32(at + RunLayout.action);
  const type = record.u32(at + RunLayout.type);
  const pairs = Math.min(count, record.count(at + RunLayout.handles) >>> 1);
  const first = record.first(at + RunLayout.handles, 2);
  const written = [];
  for (let pair = first; pair < first + 4 * pairs; pair += 4)
    written.push({ resource: args.object(type, pair), sampler: args.object(SAMPLER, pair + 2) });
  return {
    set,
    binding: target.number,
    bindingFlags: target.flags,
    target,
    element,
    count,
    written,
    source:
      action === RunAction.Copy
        ? {
            set: args.object(SET, at + RunLayout.source),
            binding: record.u32(at + RunLayout.sourceBinding),
            element: record.u32(at + RunLayout.sourceElement),
          }
        : undefined,
  };
}

const update: Decoder = (args, at) => {
  const { record } = args;
  const updates: Run[] = [];
  const forgotten: TrackedObject[] = [];
  const first = record.first(at + Update.runs, RunLayout.words);
  for (let index = 0; index < record.count(at + Update.runs); index++) {
    const runStart = first + index * RunLayout.words;
    const set = args.object(SET, runStart + RunLayout.set);
    if (!set) continue;
    if (record.u32(runStart + RunLayout.action) === RunAction.Forget) forgotten.push(set);
    else {
      const run = runAt(args, runStart, set);
      if (run) updates.push(run);
    }
  }
  return args.call("updateDescriptorSets", { updates, forgotten });
};

export const UPDATE_DECODERS = {
  vkUpdateDescriptorSets: update,
  vkUpdateDescriptorSetWithTemplate: update,
  vkGetDescriptorSetHostMappingVALVE: update,
} satisfies Decoders;
