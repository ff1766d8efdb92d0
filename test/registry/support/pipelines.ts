// Layouts, shaders and pipelines.
import { BindPoint, Descriptor, Stage } from "./constants";
import type { Device, Handle } from "./device";
import { spirv, type Variable } from "./spirv";
import { Link, type Members } from "./values";

/** Each binding is one uniform buffer unless it says otherwise, and is numbered by its position. */
export function setLayout(vk: Device, bindings: Members[] = [{}], more: Members = {}): Handle {
  const pBindings = bindings.map((given, binding) => ({
    binding,
    descriptorType: Descriptor.uniformBuffer,
    descriptorCount: 1,
    stageFlags: Stage.all,
    ...given,
  }));
  return vk.create("vkCreateDescriptorSetLayout", { pCreateInfo: { pBindings, ...more } });
}

export const FOR_PUSHING = { flags: 1 };

export const pipelineLayout = (vk: Device, pSetLayouts: Handle[]): Handle =>
  vk.create("vkCreatePipelineLayout", { pCreateInfo: { pSetLayouts } });

export function moduleInfo(stage: number, variables?: Variable[]): Members {
  const pCode = spirv(stage, variables);
  return { codeSize: 4 * pCode.length, pCode };
}

export function stageInfo(vk: Device, stage: number, variables?: Variable[]): Members {
  const module = vk.create("vkCreateShaderModule", { pCreateInfo: moduleInfo(stage, variables) });
  return { stage, module, pName: "main" };
}

export function shaderInfo(stage: number, variables: Variable[], pSetLayouts: Handle[]): Members {
  const SPIRV = 1;
  const words = spirv(stage, variables);
  // A `void *` takes 64 bits an element.
  const pCode = words.flatMap((low, i) =>
    i % 2 ? [] : BigInt(low) | (BigInt(words[i + 1] ?? 0) << 32n),
  );
  return { stage, codeType: SPIRV, codeSize: 4 * words.length, pCode, pName: "main", pSetLayouts };
}

export interface PipelineKind {
  creator: string;
  bindPoint: number;
  stage: number;
}

const kind = (creator: string, bindPoint: number, stage: number) => ({ creator, bindPoint, stage });

export const KINDS = {
  graphics: kind("vkCreateGraphicsPipelines", BindPoint.graphics, Stage.vertex),
  mesh: kind("vkCreateGraphicsPipelines", BindPoint.graphics, Stage.mesh),
  cluster: kind("vkCreateGraphicsPipelines", BindPoint.graphics, Stage.clusterCulling),
  compute: kind("vkCreateComputePipelines", BindPoint.compute, Stage.compute),
  subpassShading: kind("vkCreateComputePipelines", BindPoint.subpassShading, Stage.subpassShading),
  rayTracing: kind("vkCreateRayTracingPipelinesKHR", BindPoint.rayTracing, Stage.raygen),
  rayTracingNV: kind("vkCreateRayTracingPipelinesNV", BindPoint.rayTracing, Stage.raygen),
  executionGraph: kind(
    "vkCreateExecutionGraphPipelinesAMDX",
    BindPoint.executionGraph,
    Stage.compute,
  ),
} satisfies Record<string, PipelineKind>;

export function pipelineInfo(
  { creator }: PipelineKind,
  layout: Handle,
  stages: Members[],
): Members {
  if (creator === KINDS.compute.creator) return { layout, stage: stages[0] };
  const state = creator === KINDS.graphics.creator ? { pRasterizationState: {} } : {};
  return { layout, pStages: stages, ...state };
}

export function pipeline(
  vk: Device,
  kind: PipelineKind,
  layout: Handle,
  variables?: Variable[],
): Handle {
  const info = pipelineInfo(kind, layout, [stageInfo(vk, kind.stage, variables)]);
  return vk.create(kind.creator, { pCreateInfos: [info] });
}

export const LIBRARY = 0x800;
export const Subset = { vertexInput: 1, preRasterization: 2, fragmentShader: 4, fragmentOutput: 8 };

export function graphicsLibrary(vk: Device, subsets: number, info: Members, next?: Link): Handle {
  const pNext = new Link("VkGraphicsPipelineLibraryCreateInfoEXT", { flags: subsets, pNext: next });
  return vk.create(KINDS.graphics.creator, { pCreateInfos: [{ flags: LIBRARY, pNext, ...info }] });
}

export const linking = (pLibraries: Handle[]) =>
  new Link("VkPipelineLibraryCreateInfoKHR", { pLibraries });
