// An object of any type, with all that it needs.
import { BindPoint, DEVICE_ADDRESS_USAGE, Descriptor, Stage } from "./constants";
import { PROMOTED_NAMES, command } from "./declarations";
import { Handle, type Device } from "./device";
import {
  KINDS,
  moduleInfo,
  pipelineInfo,
  pipelineLayout,
  setLayout,
  shaderInfo,
  stageInfo,
} from "./pipelines";
import type { CallOptions } from "./script";
import { Link, SURFACE, type Members } from "./values";

export const BUFFER_SIZE = 4096;

/** The commands that make objects one call at a time, with the type that each makes. */
export const CREATORS = new Map(
  PROMOTED_NAMES.flatMap((name) => {
    const { type, form, scalar } = command(name).parameters.at(-1)!;
    const creates = /^vk(Create|Register|AllocateMemory|AcquirePerf)/.test(name);
    return creates && scalar === "handle" && form === "*" ? [[name, type] as const] : [];
  }),
);

/** One object of the type for all that a case does not care about. */
export const any = (vk: Device, type: string): Handle => vk.shared(type, () => make(vk, type));

/** The objects that each creator's structure names, by member. They become the new one's parts. */
const PARTS: Record<string, Record<string, string>> = {
  vkCreateBufferView: { buffer: "VkBuffer" },
  vkCreateImageView: { image: "VkImage" },
  vkCreateAccelerationStructureKHR: { buffer: "VkBuffer" },
  vkCreateMicromapEXT: { buffer: "VkBuffer" },
  vkCreateTensorViewARM: { tensor: "VkTensorARM" },
  vkCreateFramebuffer: { renderPass: "VkRenderPass", pAttachments: "VkImageView" },
  vkCreateVideoSessionParametersKHR: { videoSession: "VkVideoSessionKHR" },
  vkCreateCuFunctionNVX: { module: "VkCuModuleNVX" },
  vkCreateCudaFunctionNV: { module: "VkCudaModuleNV" },
};

function usualInfo(vk: Device, creator: string): Members {
  const kind = Object.values(KINDS).find((kind) => kind.creator === creator);
  if (kind) return pipelineInfo(kind, any(vk, "VkPipelineLayout"), [stageInfo(vk, kind.stage)]);
  const [FREE_DESCRIPTOR_SET, PUSH_DESCRIPTORS] = [1, 1];
  switch (creator) {
    case "vkAllocateMemory":
      return { allocationSize: 1 << 16 };
    case "vkCreateBuffer":
      return { size: BUFFER_SIZE, usage: 0x1ff | DEVICE_ADDRESS_USAGE };
    case "vkCreateRenderPass":
    case "vkCreateRenderPass2":
      return { pSubpasses: [{}] };
    case "vkCreateQueryPool":
      return { queryCount: 64 };
    case "vkCreateDescriptorPool":
      return { flags: FREE_DESCRIPTOR_SET, maxSets: 64 };
    case "vkCreateShaderModule":
      return moduleInfo(Stage.compute);
    case "vkCreateShadersEXT":
      return shaderInfo(Stage.vertex, [], []);
    case "vkCreateSwapchainKHR":
    case "vkCreateSharedSwapchainsKHR":
      return { surface: SURFACE, minImageCount: 3 };
    case "vkCreateDataGraphPipelinesARM":
      return { layout: any(vk, "VkPipelineLayout") };
    case "vkCreateDataGraphPipelineSessionARM":
      return { dataGraphPipeline: makeWith(vk, "vkCreateDataGraphPipelinesARM") };
    case "vkCreateIndirectExecutionSetEXT":
      return {
        info: { pPipelineInfo: { initialPipeline: any(vk, "VkPipeline"), maxPipelineCount: 1 } },
      };
    case "vkCreateDescriptorUpdateTemplate":
      return {
        templateType: PUSH_DESCRIPTORS,
        pipelineBindPoint: BindPoint.graphics,
        pipelineLayout: any(vk, "VkPipelineLayout"),
        pDescriptorUpdateEntries: [
          { descriptorType: Descriptor.uniformBuffer, descriptorCount: 1 },
        ],
      };
    default:
      return {};
  }
}

/** Only the creating call, and what that needs. `info` replaces members of its structure. */
export function makeWith(
  vk: Device,
  creator: string,
  info: Members = {},
  options?: CallOptions,
): Handle {
  const { names, parameters } = command(creator);
  const promoted = names[0]!;
  const parts: Record<string, Handle> = {};
  const members = usualInfo(vk, promoted);
  for (const [member, type] of Object.entries(PARTS[promoted] ?? {})) {
    if (member in info) continue;
    parts[member] = make(vk, type);
    members[member] = /^p[A-Z]/.test(member) ? [parts[member]] : parts[member];
  }
  const parameter = parameters.find(({ name }) => /Infos?$/.test(name));
  // Fuchsia's structure has a type that the registry leaves opaque, and the layout of an event's.
  const value = promoted.endsWith("FUCHSIA")
    ? new Link("VkEventCreateInfo", { sType: 1000366000 })
    : [{ ...members, ...info }];
  const given = parameter ? { [parameter.name]: value } : {};
  return Object.assign(vk.create(creator, given, options), { parts });
}

/** Each way to bind memory to a type, as the call's arguments. */
export const BINDERS: Record<
  string,
  Record<string, (object: Handle, memory: Handle) => Members>
> = {
  VkBuffer: {
    vkBindBufferMemory: (buffer, memory) => ({ buffer, memory }),
    vkBindBufferMemory2: (buffer, memory) => ({ pBindInfos: [{ buffer, memory }] }),
  },
  VkImage: {
    vkBindImageMemory: (image, memory) => ({ image, memory }),
    vkBindImageMemory2: (image, memory) => ({ pBindInfos: [{ image, memory }] }),
  },
  VkAccelerationStructureNV: {
    vkBindAccelerationStructureMemoryNV: (accelerationStructure, memory) => ({
      pBindInfos: [{ accelerationStructure, memory }],
    }),
  },
  VkTensorARM: {
    vkBindTensorMemoryARM: (tensor, memory) => ({ pBindInfos: [{ tensor, memory }] }),
  },
  VkVideoSessionKHR: {
    vkBindVideoSessionMemoryKHR: (videoSession, memory) => ({
      videoSession,
      pBindSessionMemoryInfos: [{ memory }],
    }),
  },
  VkDataGraphPipelineSessionARM: {
    vkBindDataGraphPipelineSessionMemoryARM: (session, memory) => ({
      pBindInfos: [{ session, memory }],
    }),
  },
};

export const creatorOf = (type: string): string =>
  CREATORS.has(`vkCreate${type.slice(2)}`)
    ? `vkCreate${type.slice(2)}`
    : [...CREATORS].find(([, made]) => made === type)![0];

export function allocateSet(
  vk: Device,
  layout: Handle,
  pool = make(vk, "VkDescriptorPool"),
  options?: CallOptions,
): Handle {
  const pAllocateInfo = { descriptorPool: pool, pSetLayouts: [layout] };
  const [set] = vk.obtain("vkAllocateDescriptorSets", { pAllocateInfo }, 1, options);
  return Object.assign(set!, { parts: { pool, layout } });
}

export function makeBinary(vk: Device): Handle {
  const [cell] = vk.script.cells(1);
  const pBinaries = { pipelineBinaryCount: 1, pPipelineBinaries: cell!.address };
  vk.call("vkCreatePipelineBinariesKHR", { pCreateInfo: {}, pBinaries });
  return vk.own(new Handle("VkPipelineBinaryKHR", cell!));
}

export function swapchainImages(vk: Device, swapchain: Handle): Handle[] {
  return vk.obtain("vkGetSwapchainImagesKHR", { swapchain, pSwapchainImageCount: [3] }, 3);
}

/** A new object, bound to memory of its own if it needs any. */
export function make(vk: Device, type: string, info?: Members, options?: CallOptions): Handle {
  if (type === "VkDescriptorSetLayout" && !options) return setLayout(vk);
  if (type === "VkPipelineLayout" && !options)
    return pipelineLayout(vk, Array(2).fill(any(vk, "VkDescriptorSetLayout")));
  if (type === "VkDescriptorSet")
    return allocateSet(vk, any(vk, "VkDescriptorSetLayout"), undefined, options);
  const object = makeWith(vk, creatorOf(type), info, options);
  const [binder] = Object.entries(BINDERS[type] ?? {});
  if (binder) {
    object.parts.memory = make(vk, "VkDeviceMemory");
    vk.call(binder[0], binder[1](object, object.parts.memory));
  }
  return object;
}
