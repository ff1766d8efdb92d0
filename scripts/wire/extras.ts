// vulkan_extras.h: Vulkan, plus newer structures under names that cannot clash with newer headers.
import { NEWER_STRUCTS } from "./newer-structs";
import { elementsOf, isPointer, structNamed, type Declaration } from "./vulkan-types";

/** VkLayerSettingEXT becomes LayerSetting. */
const cName = (name: string): string => name.replace(/^Vk(PhysicalDevice)?|[A-Z]{3}$/g, "");

function member(declaration: Declaration): string {
  const { name, type, form, scalar } = declaration;
  const own = NEWER_STRUCTS.includes(type) ? cName(type) : type;
  const cType =
    type === "char" || type === "void" ? type : scalar === "handle" ? "uint64_t" : (scalar ?? own);
  if (isPointer(declaration))
    return `    ${form.startsWith("const") ? "const " : ""}${cType} *${name};`;
  return `    ${cType} ${name}${form === "" ? "" : `[${elementsOf(declaration)}]`};`;
}

function struct(name: string): string[] {
  const { members, sType } = structNamed(name);
  return [
    ...(sType === undefined ? [] : [`enum { STYPE_${cName(name)} = ${sType} };`]),
    `typedef struct ${cName(name)} {`,
    ...members.map(member),
    `} ${cName(name)};`,
  ];
}

export const extrasHeader = (): string[] => [
  "#pragma once",
  "#include <vulkan/vk_layer.h>",
  "#include <vulkan/vulkan.h>",
  '_Static_assert(sizeof(void *) == 8, "vkpool supports 64-bit systems only");',
  ...NEWER_STRUCTS.flatMap(struct),
];
