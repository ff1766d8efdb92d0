// What each type of descriptor refers to, and which descriptors a draw is sure to need.
import { BindingFlag, DescriptorType } from "./constants";

interface DescriptorContents {
  /** Each a `VkDescriptorType`. */
  readonly types: readonly number[];
  /** The type of the object in it, beside any sampler. */
  readonly resource: string;
  /** Where a `VkWriteDescriptorSet` has that handle, with `[]` for the index. */
  readonly path: string;
  /** What a dead one breaks. */
  readonly id: string;
}

const chained = (
  type: number,
  resource: string,
  link: string,
  member: string,
): DescriptorContents => ({
  types: [type],
  resource,
  path: `pNext<${link}>.${member}[]`,
  id: `VUID-${link}-${member}-parameter`,
});

export const DESCRIPTOR_RESOURCES: readonly DescriptorContents[] = [
  {
    types: [DescriptorType.CombinedImageSampler, 2, 3],
    resource: "VkImageView",
    path: "pImageInfo[].imageView",
    id: "VUID-VkWriteDescriptorSet-descriptorType-02996",
  },
  {
    types: [10, 1000440000, 1000440001],
    resource: "VkImageView",
    path: "pImageInfo[].imageView",
    id: "VUID-VkWriteDescriptorSet-descriptorType-07683",
  },
  {
    types: [4, 5],
    resource: "VkBufferView",
    path: "pTexelBufferView[]",
    id: "VUID-VkWriteDescriptorSet-descriptorType-02994",
  },
  {
    types: [6, 7, 8, 9],
    resource: "VkBuffer",
    path: "pBufferInfo[].buffer",
    id: "VUID-VkDescriptorBufferInfo-buffer-parameter",
  },
  chained(
    1000150000,
    "VkAccelerationStructureKHR",
    "VkWriteDescriptorSetAccelerationStructureKHR",
    "pAccelerationStructures",
  ),
  chained(
    1000165000,
    "VkAccelerationStructureNV",
    "VkWriteDescriptorSetAccelerationStructureNV",
    "pAccelerationStructures",
  ),
  chained(1000460000, "VkTensorViewARM", "VkWriteDescriptorSetTensorARM", "pTensorViews"),
];

export const DESCRIPTOR_SAMPLER: DescriptorContents = {
  types: [DescriptorType.Sampler, DescriptorType.CombinedImageSampler],
  resource: "VkSampler",
  path: "pImageInfo[].sampler",
  id: "VUID-VkWriteDescriptorSet-descriptorType-00325",
};

/** By the commands that push with a template, whose data has no finer rules. */
export const TEMPLATE_DATA_IDS: Readonly<Record<string, string | undefined>> = {
  vkCmdPushDescriptorSetWithTemplate: "VUID-vkCmdPushDescriptorSetWithTemplate-pData-01686",
  vkCmdPushDescriptorSetWithTemplate2: "VUID-VkPushDescriptorSetWithTemplateInfo-pData-01686",
};

const { UpdateAfterBind, UpdateUnusedWhilePending, PartiallyBound, VariableCount } = BindingFlag;

/** Masks of `VkDescriptorBindingFlags`. */
export const BindingMask = {
  /** Such a binding may be updated while a recording has its set bound. */
  Updatable: UpdateAfterBind | UpdateUnusedWhilePending,
  /** A draw may leave any descriptor of such an array alone, whatever its shaders refer to. */
  OptionalArray: UpdateAfterBind | PartiallyBound | UpdateUnusedWhilePending,
  /** The same for a single descriptor, without which a set may be allocated if its count is variable. */
  OptionalSingle: UpdateAfterBind | PartiallyBound | VariableCount,
} as const;
