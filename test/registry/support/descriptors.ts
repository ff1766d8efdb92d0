// Descriptors of each type, and recordings that use them.
import { Descriptor } from "./constants";
import { UNIVERSAL, type CommandBuffer, type Device, type Handle } from "./device";
import { allocateSet, any } from "./objects";
import { KINDS, pipeline, pipelineLayout, setLayout, type PipelineKind } from "./pipelines";
import type { CallOptions } from "./script";
import { Link, type Members, type Value } from "./values";

export interface Content {
  descriptorType: number;
  /** The type of the object in it. */
  type: string;
  /** The members of a write, and the 64-bit words of a template's data. */
  write(vk: Device, object: Value): Members;
  words(vk: Device, object: Value): Value[];
}

const inImageInfo = (descriptorType: number, type: string, other?: string): Content => {
  const both = (vk: Device, object: Value) =>
    ["VkSampler", "VkImageView"].map((slot) =>
      slot === type ? object : slot === other ? any(vk, slot) : 0,
    );
  return {
    descriptorType,
    type,
    write(vk, object) {
      const [sampler, imageView] = both(vk, object);
      return { pImageInfo: [{ sampler, imageView }] };
    },
    words: (vk, object) => [...both(vk, object), 0],
  };
};

const inBufferInfo = (descriptorType: number): Content => ({
  descriptorType,
  type: "VkBuffer",
  write: (_, buffer) => ({ pBufferInfo: [{ buffer, range: 16 }] }),
  words: (_, buffer) => [buffer, 0, 16],
});

const inTexelView = (descriptorType: number): Content => ({
  descriptorType,
  type: "VkBufferView",
  write: (_, view) => ({ pTexelBufferView: [view] }),
  words: (_, view) => [view],
});

const chained = (descriptorType: number, type: string, link: string, member: string): Content => ({
  descriptorType,
  type,
  write: (_, object) => ({ descriptorCount: 1, pNext: new Link(link, { [member]: [object] }) }),
  words: (_, object) => [object],
});

export const CONTENTS = {
  sampler: inImageInfo(Descriptor.sampler, "VkSampler"),
  "combined image": inImageInfo(Descriptor.combinedImageSampler, "VkImageView", "VkSampler"),
  "combined sampler": inImageInfo(Descriptor.combinedImageSampler, "VkSampler", "VkImageView"),
  "sampled image": inImageInfo(Descriptor.sampledImage, "VkImageView"),
  "storage image": inImageInfo(Descriptor.storageImage, "VkImageView"),
  "input attachment": inImageInfo(Descriptor.inputAttachment, "VkImageView"),
  "uniform texel buffer": inTexelView(Descriptor.uniformTexelBuffer),
  "storage texel buffer": inTexelView(Descriptor.storageTexelBuffer),
  "uniform buffer": inBufferInfo(Descriptor.uniformBuffer),
  "storage buffer": inBufferInfo(Descriptor.storageBuffer),
  "dynamic uniform buffer": inBufferInfo(Descriptor.uniformBufferDynamic),
  "dynamic storage buffer": inBufferInfo(Descriptor.storageBufferDynamic),
  "acceleration structure": chained(
    Descriptor.accelerationStructure,
    "VkAccelerationStructureKHR",
    "VkWriteDescriptorSetAccelerationStructureKHR",
    "pAccelerationStructures",
  ),
  "NV acceleration structure": chained(
    Descriptor.accelerationStructureNV,
    "VkAccelerationStructureNV",
    "VkWriteDescriptorSetAccelerationStructureNV",
    "pAccelerationStructures",
  ),
  tensor: chained(
    Descriptor.tensor,
    "VkTensorViewARM",
    "VkWriteDescriptorSetTensorARM",
    "pTensorViews",
  ),
} satisfies Record<string, Content>;

export const UNIFORM = CONTENTS["uniform buffer"];

export const writeOf = (vk: Device, content: Content, object: Value, dstSet?: Value): Members => ({
  dstSet,
  descriptorType: content.descriptorType,
  ...content.write(vk, object),
});

export const unusable = (name: string) => `${name}-None-08114`;

/** A set with one descriptor, and a pipeline layout for it. */
export class OneDescriptor {
  readonly setLayout: Handle;
  readonly layout: Handle;
  readonly set: Handle;

  constructor(
    private readonly vk: Device,
    readonly content: Content = UNIFORM,
    binding: Members = {},
  ) {
    this.setLayout = setLayout(vk, [{ descriptorType: content.descriptorType, ...binding }]);
    this.layout = pipelineLayout(vk, [this.setLayout]);
    this.set = allocateSet(vk, this.setLayout);
  }

  /** For a shader that uses it. */
  get variables() {
    return [{ type: this.content.descriptorType }];
  }

  write(object: Value, more: Members = {}, options?: CallOptions): this {
    const write = { ...writeOf(this.vk, this.content, object, this.set), ...more };
    this.vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: [write] }, options);
    return this;
  }

  pipeline(kind: PipelineKind = KINDS.compute): Handle {
    return pipeline(this.vk, kind, this.layout, this.variables);
  }

  bindSet(buffer: CommandBuffer, pipelineBindPoint: number): CommandBuffer {
    const { descriptorType } = this.content;
    const isDynamic = [Descriptor.uniformBufferDynamic, Descriptor.storageBufferDynamic].includes(
      descriptorType,
    );
    return buffer.call("vkCmdBindDescriptorSets", {
      pipelineBindPoint,
      layout: this.layout,
      pDescriptorSets: [this.set],
      pDynamicOffsets: isDynamic ? [0] : 0,
    });
  }

  /** Binds the set, and a pipeline that by default uses it. */
  bound(
    kind: PipelineKind = KINDS.compute,
    pipeline = this.pipeline(kind),
    buffer = this.vk.recording(UNIVERSAL),
  ): CommandBuffer {
    buffer.call("vkCmdBindPipeline", { pipelineBindPoint: kind.bindPoint, pipeline });
    return this.bindSet(buffer, kind.bindPoint);
  }
}
