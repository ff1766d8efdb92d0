// Updating descriptor sets. Writes, copies and templates all become runs, each within one binding.
import { noteLimitReached } from "../../../model/basics/limits";
import { Descriptors, type Contents, type Run } from "../../../model/objects/descriptors";
import type { SetLayout, Stretch } from "../../../model/objects/layouts";
import type { TrackedObject } from "../../../model/objects/object";
import { DESCRIPTOR_RESOURCES } from "../../../vulkan/descriptor-types";
import { objectTypeNamed } from "../../../vulkan/objects";
import { LAYOUT } from "../../layout";
import { Limit } from "../../wire";
import { NONE, type Arguments, type Decoder, type Decoders } from "../arguments";

const { Copy, Update, Write } = LAYOUT;
const SET = objectTypeNamed("VkDescriptorSet").index;
const SAMPLER = objectTypeNamed("VkSampler").index;
const RESOURCE_TYPES = new Map(
  DESCRIPTOR_RESOURCES.flatMap(({ types, resource }) =>
    types.map((type) => [type, objectTypeNamed(resource).index] as const),
  ),
);
/** A resource and a sampler. */
const DESCRIPTOR_WORDS = 4;

const layoutOf = (set: TrackedObject | undefined): SetLayout | undefined =>
  set?.detailsAs(Descriptors)?.layout;

function runOf(
  set: TrackedObject,
  { target, element, count }: Stretch,
  written: Run["written"],
  source?: Run["source"],
): Run {
  const { number: binding, flags: bindingFlags } = target;
  return { set, binding, bindingFlags, target, element, count, written, source };
}

function contentsOf(
  args: Arguments,
  write: number,
  { target, count, done }: Stretch,
): readonly Contents[] {
  const { record } = args;
  const handles = write + Write.handles;
  if (target.first === undefined) return NONE;
  if (record.count(handles) < 2 * (done + count)) return NONE;
  const type = RESOURCE_TYPES.get(record.u32(write + Write.type)) ?? -1;
  const first = record.first(handles, 2) + done * DESCRIPTOR_WORDS;
  const contents: Contents[] = [];
  for (let at = first; at < first + count * DESCRIPTOR_WORDS; at += DESCRIPTOR_WORDS)
    contents.push({ resource: args.object(type, at), sampler: args.object(SAMPLER, at + 2) });
  return contents;
}

/** A count that overruns the set is garbage, and not large. */
function noteUnread(stretches: readonly Stretch[], total: number): void {
  const fits = stretches.some(({ done, count }) => done + count === total);
  if (fits && stretches.some(({ target }) => target.first !== undefined))
    noteLimitReached(
      `one update has more than ${Limit.BulkBytes >> 20} MiB of descriptors, so the objects in the rest are not followed`,
    );
}

function addWrite(runs: Run[], args: Arguments, at: number): void {
  const { record } = args;
  const set = args.object(SET, at + Write.set);
  const layout = layoutOf(set);
  if (!set || !layout) return;
  const stretches = layout.stretches(
    record.u32(at + Write.binding),
    record.u32(at + Write.element),
    record.u32(at + Write.count),
  );
  if (record.isTooLarge(at + Write.handles)) noteUnread(stretches, record.u32(at + Write.count));
  for (const stretch of stretches) runs.push(runOf(set, stretch, contentsOf(args, at, stretch)));
}

function addCopy(runs: Run[], args: Arguments, at: number): void {
  const { record } = args;
  const [set, source] = [args.object(SET, at + Copy.set), args.object(SET, at + Copy.source)];
  const layout = layoutOf(set);
  if (!set || !layout) return;
  const total = record.u32(at + Copy.count);
  const sources =
    layoutOf(source)?.stretches(
      record.u32(at + Copy.sourceBinding),
      record.u32(at + Copy.sourceElement),
      total,
    ) ?? [];
  let next = 0;
  for (const to of layout.stretches(
    record.u32(at + Copy.binding),
    record.u32(at + Copy.element),
    total,
  )) {
    // The two sets' bindings need not end at the same descriptors.
    for (let done = to.done; done < to.done + to.count;) {
      const from = sources[next];
      const end = Math.min(to.done + to.count, from ? from.done + from.count : Infinity);
      const part = { ...to, element: to.element + done - to.done, count: end - done };
      const origin = source &&
        from && { set: source, binding: from.target, element: from.element + done - from.done };
      runs.push(runOf(set, part, NONE, origin));
      if (from && end === from.done + from.count) next++;
      done = end;
    }
  }
}

const update: Decoder = (args, at) => {
  const { record } = args;
  const updates: Run[] = [];
  const writes = record.first(at + Update.writes, Write.words);
  for (let index = 0; index < record.count(at + Update.writes); index++)
    addWrite(updates, args, writes + index * Write.words);
  const copies = record.first(at + Update.copies, Copy.words);
  for (let index = 0; index < record.count(at + Update.copies); index++)
    addCopy(updates, args, copies + index * Copy.words);
  return args.call("updateDescriptorSets", {
    updates,
    unreadSet: args.object(SET, at + Update.unreadSet),
  });
};

export const UPDATE_DECODERS = {
  vkUpdateDescriptorSets: update,
  vkUpdateDescriptorSetWithTemplate: update,
  vkGetDescriptorSetHostMappingVALVE: update,
} satisfies Decoders;
