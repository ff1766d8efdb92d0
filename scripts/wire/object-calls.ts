// Finds the calls that create or destroy an object or bind its memory, and the C that captures each.
import { INTERCEPTED, OBJECT_CALLS, type Interception } from "../../src/bridge/intercepted";
import { shapeOf } from "./copies";
import { Walker } from "./naming";
import type { Note } from "./naming-notes";
import { Scope } from "./scope";
import { isPointer, signatures, structNamed, type Declaration } from "./vulkan-types";

/** These have models of their own, or belong to the instance. */
const OTHER_TYPES =
  /^Vk(Device|Queue|CommandPool|CommandBuffer|Fence|Semaphore|(Display|Surface)KHR)$/;

/** Each with its `VkObjectType`. */
export const OBJECT_TYPES = Object.entries(signatures().objectTypes).filter(
  ([type]) => !OTHER_TYPES.test(type),
);

const HELD: Note = {};
const HOLDER: Note = { role: "ROLE_HOLDER" };
const PARENT: Note = { role: "ROLE_PARENT" };
const LAYOUT: Note = { role: "ROLE_LAYOUT" };

/** Of the handles in a creation, those that matter once it has returned. */
const CREATION_LINKS: Record<string, Note> = {
  "VkBufferViewCreateInfo.buffer": HELD,
  "VkImageViewCreateInfo.image": HELD,
  "VkTensorViewCreateInfoARM.tensor": HELD,
  "VkAccelerationStructureCreateInfoKHR.buffer": HELD,
  "VkMicromapCreateInfoEXT.buffer": HELD,
  "VkFramebufferCreateInfo.pAttachments": {
    onlyIf: "!($flags & VK_FRAMEBUFFER_CREATE_IMAGELESS_BIT)",
  },
  "VkPipelineLibraryCreateInfoKHR.pLibraries": HELD,
  "VkDescriptorSetAllocateInfo.descriptorPool": PARENT,
  "vkGetSwapchainImagesKHR.swapchain": PARENT,
  "VkDescriptorSetAllocateInfo.pSetLayouts": LAYOUT,
  "VkFramebufferCreateInfo.renderPass": LAYOUT,
  "vkCreatePipelineLayout:pSetLayouts": LAYOUT,
};

const MEMORY_LINKS: Record<string, Note> = Object.fromEntries(
  [
    ["vkBindBufferMemory.buffer"],
    ["vkBindImageMemory.image"],
    ["VkBindBufferMemoryInfo.buffer"],
    ["VkBindImageMemoryInfo.image"],
    ["VkBindImageMemoryInfo.image", "VkBindImageMemorySwapchainInfoKHR.swapchain"],
    ["VkBindTensorMemoryInfoARM.tensor"],
    ["VkBindAccelerationStructureMemoryInfoNV.accelerationStructure"],
    ["VkBindDataGraphPipelineSessionMemoryInfoARM.session"],
    ["vkBindVideoSessionMemoryKHR.videoSession", "VkBindVideoSessionMemoryInfoKHR.memory"],
  ].flatMap(([holder = "", memory = holder.replace(/\w+$/, "memory")]) => [
    [holder, HOLDER],
    [memory, HELD],
  ]),
);

function stagedPipelines(info: string): string {
  const layout = new Scope(info, "").find("layout").offset;
  return `capture_staged_pipelines(&call, to, $pCreateInfos, ${structNamed(info).size}, ${Number(layout)});`;
}

const description = (info: string): string =>
  `capture_description(&call, to, $pCreateInfo, ${shapeOf(info)});`;

/** What else the layer needs to know of some new objects. See layer/hooks/capture.h. */
const DETAILS: Record<string, string | undefined> = {
  vkCreateBuffer: "capture_buffer(to, $pCreateInfo);",
  vkCreateImage: "to->shape = $pCreateInfo->samples;",
  vkGetSwapchainImagesKHR: "to->shape = VK_SAMPLE_COUNT_1_BIT;",
  vkCreateImageView: "to->shape = $pCreateInfo->format;",
  vkCreateSwapchainKHR:
    "to->shape = holds_semaphores($pCreateInfo->presentMode); to->old_swapchain = $pCreateInfo->oldSwapchain;",
  vkCreateQueryPool: description("VkQueryPoolCreateInfo"),
  vkCreateRenderPass: `${description("VkRenderPassCreateInfo")} hint_render_pass(&call, to);`,
  vkCreateRenderPass2: `${description("VkRenderPassCreateInfo2")} hint_render_pass2(&call, to);`,
  vkCreateDescriptorSetLayout: "capture_set_layout(&call, to, $pCreateInfo);",
  vkCreateDescriptorUpdateTemplate: "capture_template(&call, to, $pCreateInfo);",
  vkCreateShaderModule: "capture_module(&call, to, $pCreateInfo);",
  vkCreateShadersEXT: "capture_shaders(&call, to, $pCreateInfos);",
  vkCreateGraphicsPipelines: "capture_graphics_pipelines(&call, to, $pCreateInfos);",
  vkCreateComputePipelines: "capture_compute_pipelines(&call, to, $pCreateInfos);",
  vkCreateRayTracingPipelinesKHR: stagedPipelines("VkRayTracingPipelineCreateInfoKHR"),
  vkCreateRayTracingPipelinesNV: stagedPipelines("VkRayTracingPipelineCreateInfoNV"),
  vkCreateExecutionGraphPipelinesAMDX: stagedPipelines("VkExecutionGraphPipelineCreateInfoAMDX"),
};

/** A call that fails to make some of these still makes the others. */
const MADE_ONE_BY_ONE = ["VkPipeline", "VkShaderEXT", "VkPipelineBinaryKHR"];

const isObject = ({ type }: Declaration): boolean => OBJECT_TYPES.some(([name]) => name === type);

function links(command: string, notes: Record<string, Note>): string[] {
  const lines = new Walker(command, notes).walk();
  if (lines.length === 0) return [];
  return [
    "Names all_names, *names = &all_names;",
    "names_init(names);",
    ...lines,
    "to->links = names_copy(names, &call.record.payload);",
    "names_finish(names);",
  ];
}

function creation(scope: Scope): string[] | undefined {
  const output = scope.declarations.find((each) => isObject(each) && each.form === "*");
  const [type, made] =
    scope.owner === "vkCreatePipelineBinariesKHR"
      ? ["VkPipelineBinaryKHR", "$pBinaries->pPipelineBinaries, $pBinaries->pipelineBinaryCount"]
      : [output?.type, output && `$${output.name}, ${scope.lengthOf(output)}`];
  if (type === undefined) return undefined;
  return [
    ...(MADE_ONE_BY_ONE.includes(type) ? ["{"] : ["if (call.result >= 0) {"]),
    `to->type = OBJECT_TYPE_${type};`,
    `capture_creation(&call, to, ${String(made)});`,
    ...links(scope.owner, CREATION_LINKS),
    DETAILS[scope.owner] ?? "",
    "}",
  ];
}

function destruction(scope: Scope): string[] | undefined {
  const ended = scope.declarations.findLast(isObject);
  if (!ended || !/^vk(Destroy|Free|ReleasePerformanceConfiguration)/.test(scope.owner))
    return undefined;
  const [handles, count] = isPointer(ended)
    ? [`$${ended.name}`, `elements_to_read($${ended.name}, ${scope.lengthOf(ended)}, 8)`]
    : [`&$${ended.name}`, "1"];
  return [`capture_destruction(&call, to, OBJECT_TYPE_${ended.type}, ${handles}, ${count});`];
}

function rowOf(name: string): [string, Interception][] {
  if (name in INTERCEPTED || name.startsWith("vkCmd")) return [];
  const scope = new Scope(name);
  const captures = {
    Creation: creation(scope),
    Destruction: destruction(scope),
    MemoryBinding: /^vkBind\w+Memory/.test(name) ? links(name, MEMORY_LINKS) : undefined,
  };
  return (Object.keys(captures) as (keyof typeof captures)[]).flatMap(
    (body): [string, Interception][] => {
      const capture = captures[body]?.join("\n");
      return capture === undefined ? [] : [[name, { ...OBJECT_CALLS[body], body, capture }]];
    },
  );
}

export const OBJECT_INTERCEPTIONS = signatures().commands.flatMap(({ name }) => rowOf(name));
