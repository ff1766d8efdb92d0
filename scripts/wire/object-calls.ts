// Finds the calls that create or destroy an object or bind its memory, and the C that captures each.
import {
  COPIED_MEMBERS,
  INTERCEPTED,
  OBJECT_CALLS,
  type Interception,
} from "../../src/bridge/intercepted";
import type { Captures } from "./captures";
import { shapeOf } from "./copies";
import { Walker } from "./naming";
import type { Note } from "./naming-notes";
import { Scope } from "./scope";
import { isPointer, signatures, type Declaration } from "./vulkan-types";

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
  "VkShaderCreateInfoEXT.pSetLayouts": LAYOUT,
  "VkComputePipelineCreateInfo.layout": LAYOUT,
  "VkGraphicsPipelineCreateInfo.layout": LAYOUT,
  "VkRayTracingPipelineCreateInfoKHR.layout": LAYOUT,
  "VkRayTracingPipelineCreateInfoNV.layout": LAYOUT,
  "VkExecutionGraphPipelineCreateInfoAMDX.layout": LAYOUT,
  "VkDataGraphPipelineCreateInfoARM.layout": LAYOUT,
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
    [
      holder,
      /^VkBind(Buffer|Image)/.test(holder)
        ? { ...HOLDER, detail: "is_said_to_be_bound($pNext)" }
        : HOLDER,
    ],
    [memory, HELD],
  ]),
);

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

/** Copies the create infos, if anything is wanted of them. */
function infos({ declarations }: Scope): string[] {
  const info = declarations.find(({ name }) => /^pCreateInfos?$/.test(name));
  if (!info || !(info.type in COPIED_MEMBERS)) return [];
  return [`to->infos = copy_array(copier, $${info.name}, to->made.count, ${shapeOf(info.type)});`];
}

function creation(scope: Scope): Captures | undefined {
  const output = scope.declarations.find((each) => isObject(each) && each.form === "*");
  const [type, made] =
    scope.owner === "vkCreatePipelineBinariesKHR"
      ? ["VkPipelineBinaryKHR", "$pBinaries->pPipelineBinaries, $pBinaries->pipelineBinaryCount"]
      : [output?.type, output && `$${output.name}, ${scope.lengthOf(output)}`];
  if (type === undefined) return undefined;
  const handles = `copy_handles(copier, ${String(made)})`;
  const mayFailInPart = MADE_ONE_BY_ONE.includes(type);
  const capture = [
    // Another thread may be writing the handles of a deferred creation right now.
    `if (${mayFailInPart ? "call.result != VK_OPERATION_DEFERRED_KHR" : "call.result >= 0"}) {`,
    `to->type = OBJECT_TYPE_${type};`,
    `to->made = ${handles};`,
    ...links(scope.owner, CREATION_LINKS),
    ...infos(scope),
    "}",
  ].join("\n");
  return mayFailInPart ? { capture, captureFirst: `to->before = ${handles};` } : { capture };
}

function destruction(scope: Scope): Captures | undefined {
  const ended = scope.declarations.findLast(isObject);
  if (!ended || !/^vk(Destroy|Free|ReleasePerformanceConfiguration)/.test(scope.owner))
    return undefined;
  const [handles, count] = isPointer(ended)
    ? [`$${ended.name}`, `elements_to_read($${ended.name}, ${scope.lengthOf(ended)}, 8)`]
    : [`&$${ended.name}`, "1"];
  return {
    capture: `capture_destruction(&call, to, OBJECT_TYPE_${ended.type}, ${handles}, ${count});`,
  };
}

function rowOf(name: string): [string, Interception & Captures][] {
  if (name in INTERCEPTED || name.startsWith("vkCmd")) return [];
  const scope = new Scope(name);
  const captures = {
    Creation: creation(scope),
    Destruction: destruction(scope),
    MemoryBinding: /^vkBind\w+Memory/.test(name)
      ? { capture: links(name, MEMORY_LINKS).join("\n") }
      : undefined,
  };
  return (Object.keys(captures) as (keyof typeof captures)[]).flatMap(
    (body): [string, Interception & Captures][] => {
      const found = captures[body];
      return found ? [[name, { ...OBJECT_CALLS[body], body, ...found }]] : [];
    },
  );
}

export const OBJECT_INTERCEPTIONS = signatures().commands.flatMap(({ name }) => rowOf(name));
