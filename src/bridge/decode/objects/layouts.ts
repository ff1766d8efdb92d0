// The create info of a set layout.
import { SetLayout } from "../../../model/objects/layouts";
import { SetLayoutFlag } from "../../../vulkan/constants";
import { objectTypeNamed } from "../../../vulkan/objects";
import { LAYOUT } from "../../layout";
import type { Arguments } from "../arguments";

const {
  VkDescriptorSetLayoutBinding: Binding,
  VkDescriptorSetLayoutBindingFlagsCreateInfo: BindingFlags,
  VkDescriptorSetLayoutCreateInfo: Info,
} = LAYOUT;
const SAMPLER = objectTypeNamed("VkSampler").index;

export function setLayoutAt(args: Arguments, infos: number): SetLayout {
  const { record } = args;
  const info = record.item(infos, Info.words);
  const flags = record.u32(info + Info.flags);
  // There each stage numbers its bindings for itself.
  if (flags & SetLayoutFlag.PerStage) return new SetLayout([], false);
  const link = record.item(
    info + Info.VkDescriptorSetLayoutBindingFlagsCreateInfo,
    BindingFlags.words,
  );
  const bindings = record.array(info + Info.pBindings, Binding.words, (at, index) => {
    const samplers = record.array(at + Binding.pImmutableSamplers, 2, (handle) =>
      args.object(SAMPLER, handle),
    );
    return {
      number: record.u32(at + Binding.binding),
      type: record.u32(at + Binding.descriptorType),
      count: record.u32(at + Binding.descriptorCount),
      flags: record.u32(record.item(link + BindingFlags.pBindingFlags, 1, index)),
      immutableSamplers: samplers.length > 0 ? samplers : undefined,
    };
  });
  return new SetLayout(bindings, (flags & SetLayoutFlag.Push) !== 0);
}
