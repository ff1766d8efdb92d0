// Public as `wording`: values and objects, worded as vkpool's own messages word them.
export { USED_UP, describeTarget, endingOf, threadLabel } from "../model/api/wording";
export { hex, showEnum, showFlags } from "../vulkan/registry";
