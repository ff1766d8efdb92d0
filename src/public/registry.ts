// Public as `registry`: facts about Vulkan, from the registry that vkpool was built with.
export {
  DESCRIPTOR_RESOURCES,
  DESCRIPTOR_SAMPLER,
  TEMPLATE_DATA_IDS,
} from "../vulkan/descriptor-types";
export { DRAW_COMMANDS, PLACES, POINTER_PLACES } from "../vulkan/objects";
export {
  RECORDED_COMMANDS,
  REGISTRY_VERSION,
  chainMembers,
  enumerantName,
  isKnownExtension,
  undefinedBits,
} from "../vulkan/registry";
export { RESTRICTIONS } from "../vulkan/restrictions";
