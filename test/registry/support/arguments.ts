// Arguments for any vkCmd* command, with live objects wherever one is required.
import { Descriptor, Stage } from "./constants";
import { command, isPointer, isStruct, isUnion, membersOf, type Declaration } from "./declarations";
import type { CommandBuffer, Device } from "./device";
import { any, make } from "./objects";
import { FOR_PUSHING, pipelineLayout, setLayout } from "./pipelines";
import { keyOf, passes, type Place, type Turn } from "./places";
import { Link, type Members, type Value } from "./values";

export const RANGE_SIZE = 64;

const PUSHED: Record<string, number> = {
  "VkDescriptorImageInfo.sampler": Descriptor.sampler,
  "VkDescriptorImageInfo.imageView": Descriptor.sampledImage,
  "VkWriteDescriptorSet.pTexelBufferView": Descriptor.uniformTexelBuffer,
  VkWriteDescriptorSetAccelerationStructureKHR: Descriptor.accelerationStructure,
  VkWriteDescriptorSetAccelerationStructureNV: Descriptor.accelerationStructureNV,
  VkWriteDescriptorSetTensorARM: Descriptor.tensor,
  VkWriteDescriptorSetPartitionedAccelerationStructureNV: 1000570000,
};

const GEOMETRY_TYPES: Record<string, number> = {
  VkGeometryAABBNV: 1,
  VkAccelerationStructureGeometryAabbsDataKHR: 1,
  VkAccelerationStructureGeometryInstancesDataKHR: 2,
  VkAccelerationStructureGeometrySpheresDataNV: 1000429004,
  VkAccelerationStructureGeometryLinearSweptSpheresDataNV: 1000429005,
  VkAccelerationStructureDenseGeometryFormatTrianglesDataAMDX: 1000478000,
  VkAccelerationStructureGeometryMicromapDataKHR: 1000623000,
};

/** The members of `owner` without which the specification would ignore the end of `route`. */
function conditions(vk: Device, owner: string, route: readonly Turn[]): Members {
  const via = (key: string) => passes({ route }, key);
  const lookUp = (table: Record<string, number>) =>
    Object.entries(table).find(([key]) => via(key))?.[1];
  const descriptorType = lookUp(PUSHED) ?? Descriptor.uniformBuffer;
  const pushLayout = () =>
    pipelineLayout(vk, [setLayout(vk, [{ descriptorType, descriptorCount: 2 }], FOR_PUSHING)]);
  switch (owner) {
    case "vkCmdPushDescriptorSet":
    case "VkPushDescriptorSetInfo":
      return via("VkWriteDescriptorSet")
        ? { layout: vk.shared(`push ${descriptorType}`, pushLayout) }
        : {};
    case "VkWriteDescriptorSet":
      return via(`${owner}.dstSet`) ? {} : { descriptorType, descriptorCount: 2 };
    case "VkRenderingAttachmentInfo":
      return via(`${owner}.resolveImageView`)
        ? { imageView: any(vk, "VkImageView"), resolveMode: 1 }
        : {};
    case "VkRenderPassBeginInfo":
      return via("VkRenderPassAttachmentBeginInfo")
        ? { framebuffer: imagelessFramebuffer(vk) }
        : {};
    case "VkAccelerationStructureBuildGeometryInfoKHR":
      return {
        mode: Number(via(`${owner}.srcAccelerationStructure`)),
        ...(via(`${owner}.ppGeometries`) ? { pGeometries: 0 } : {}),
      };
    case "vkCmdBuildAccelerationStructureNV":
      return { update: Number(via(`${owner}.src`)) };
    case "vkCmdBuildAccelerationStructuresKHR":
      return { ppBuildRangeInfos: Array(2).fill(Array(2).fill({ primitiveCount: 1 })) };
    case "vkCmdBuildAccelerationStructuresIndirectKHR":
      return { ppMaxPrimitiveCounts: Array(2).fill([1, 1]) };
    case "VkAccelerationStructureInfoNV":
      return { type: 1 };
    case "VkGeometryNV":
    case "VkAccelerationStructureGeometryKHR":
      return { geometryType: lookUp(GEOMETRY_TYPES) ?? 0 };
    case "vkCmdBindShadersEXT":
      return { pStages: [Stage.fragment, Stage.vertex] };
    default:
      return {};
  }
}

export const imagelessFramebuffer = (vk: Device) =>
  vk.shared("imageless", () =>
    make(vk, "VkFramebuffer", { flags: 1, attachmentCount: 2, pAttachments: 0 }),
  );

export interface Choices {
  /** Members to replace, by the name of their command or structure, wherever the route passes it. */
  replace?: Record<string, Members>;
  /** Changes the members of each command or structure that the route passes. */
  alterOwner?: (turn: Turn, members: Members) => Members;
}

class Filler {
  constructor(
    private readonly vk: Device,
    private readonly buffer: CommandBuffer,
    private readonly subject: Value,
    private readonly choices: Choices,
  ) {}

  /** `route` is what is left of it, and empty off the route. */
  members(owner: string, route: readonly Turn[]): Members {
    const [turn] = route;
    const members: Members = {};
    for (const member of isUnion(owner) ? [] : membersOf(owner))
      if (member.name !== turn?.member.name) members[member.name] = this.usual(member);
    if (!turn) return members;
    const { replace, alterOwner } = this.choices;
    Object.assign(members, conditions(this.vk, owner, route), replace?.[owner]);
    members[turn.member.name] = this.along(turn, route.slice(1));
    return alterOwner ? alterOwner(turn, members) : members;
  }

  /** An array has two elements, and the route takes the last. */
  private along({ member }: Turn, rest: readonly Turn[]): Value {
    const value = rest.length > 0 ? this.members(member.type, rest) : this.subject;
    if (member.name === "pNext") return new Link(member.type, value as Members);
    if (member.length !== undefined) return [this.element(member) ?? 0, value];
    return isPointer(member) ? [value] : value;
  }

  private element({ type, scalar, name, isOptional, isUnchecked }: Declaration): Value | undefined {
    if (type === "VkCommandBuffer") return this.buffer;
    const isNeeded =
      /^dst(AccelerationStructure|Micromap)$/.test(name) || !(isOptional || isUnchecked);
    if (scalar === "handle") return isNeeded ? any(this.vk, type) : undefined;
    if (type === "VkDeviceSize" && /size$/i.test(name)) return RANGE_SIZE;
    if (type === "VkShaderStageFlags") return Stage.vertex;
    return isStruct(type) ? this.members(type, []) : undefined;
  }

  private usual(member: Declaration): Value | undefined {
    const { name, type, form, length, isUnchecked } = member;
    if (name === "pNext" || form.includes("**") || (isPointer(member) && isUnchecked && length))
      return undefined;
    if (length === "null-terminated") return "text";
    if (type === "void" && length === undefined) return Array(8).fill(0);
    if (form.includes("["))
      return name.startsWith("blend") || name === "combinerOps" ? [0, 0, 0, 0] : undefined;
    if (!isPointer(member)) return this.element(member);
    const element = this.element(member) ?? 0;
    return length === undefined ? [element] : [element, element];
  }
}

export function usualArguments(vk: Device, buffer: CommandBuffer, name: string): Members {
  return new Filler(vk, buffer, 0, {}).members(command(name).names[0]!, []);
}

/** With `subject` at the place. */
export function argumentsAt(
  vk: Device,
  buffer: CommandBuffer,
  place: Place,
  subject: Value,
  choices: Choices = {},
): Members {
  return new Filler(vk, buffer, subject, choices).members(place.command, place.route);
}

export const implicitId = (turn: Turn) => `${keyOf(turn).replace(".", "-")}-parameter`;
