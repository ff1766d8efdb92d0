// Commands that open or close a scope, and the structures that describe a pass or a query pool.
import type { CopiedMembers, Hooks, Interception } from "./interception";

const scope = (copies = "", hooks: Hooks = {}): Interception => ({
  timing: "Recorded",
  copies: `commandBuffer ${copies}`.trim(),
  hooks: { describe: "describe_buffer", ...hooks },
});
const beginPass = (subpass: string): Interception =>
  scope(`pRenderPassBegin ${subpass}`, { apply: "apply_begin_render_pass" });
const beginQuery = (more: string): Interception =>
  scope(`queryPool query ${more}`, { describe: "describe_query", apply: "apply_begin_query" });
const END_QUERY = scope("queryPool query", {
  describe: "describe_query",
  apply: "apply_end_query",
});

// prettier-ignore
export const SCOPE_CALLS = {
  vkCmdBeginRenderPass:               beginPass("contents"),
  vkCmdBeginRenderPass2:              beginPass("pSubpassBeginInfo"),
  vkCmdNextSubpass:                   scope("contents"),
  vkCmdNextSubpass2:                  scope("pSubpassBeginInfo"),
  vkCmdEndRenderPass:                 scope(),
  vkCmdEndRenderPass2:                scope(),
  vkCmdBeginRendering:                scope("pRenderingInfo", { describe: "describe_begin_rendering" }),
  vkCmdEndRendering:                  scope(),
  vkCmdEndRendering2KHR:              scope(),
  vkCmdBeginQuery:                    beginQuery("flags"),
  vkCmdBeginQueryIndexedEXT:          beginQuery("flags index"),
  vkCmdEndQuery:                      END_QUERY,
  vkCmdEndQueryIndexedEXT:            END_QUERY,
  vkCmdBeginConditionalRenderingEXT:  scope(),
  vkCmdBeginConditionalRendering2EXT: scope(),
  vkCmdEndConditionalRenderingEXT:    scope(),
  vkCmdBeginTransformFeedbackEXT:     scope(),
  vkCmdBeginTransformFeedback2EXT:    scope(),
  vkCmdEndTransformFeedbackEXT:       scope(),
  vkCmdEndTransformFeedback2EXT:      scope(),
  vkCmdBeginVideoCodingKHR:           scope(),
  vkCmdEndVideoCodingKHR:             scope(),
  vkCmdBeginShaderInstrumentationARM: scope(),
  vkCmdEndShaderInstrumentationARM:   scope(),
  vkCmdBeginPerTileExecutionQCOM:     scope(),
  vkCmdEndPerTileExecutionQCOM:       scope(),
  vkCmdBeginCustomResolveEXT:         scope(),
} as const satisfies Record<string, Interception>;

/** Of a `VkCommandBufferInheritanceInfo`. Without RENDER_PASS_CONTINUE they may be garbage. */
export const CONTINUATION_MEMBERS =
  "renderPass subpass framebuffer VkCommandBufferInheritanceRenderingInfo VkAttachmentSampleCountInfoAMD VkRenderPassTileShadingCreateInfoQCOM";

// What both versions of a render pass have comes first, so that their copies begin alike.
const PASS =
  "flags pAttachments pSubpasses pDependencies VkRenderPassTileShadingCreateInfoQCOM VkRenderPassFragmentDensityMapCreateInfoEXT";
const SUBPASS =
  "flags pipelineBindPoint pInputAttachments pColorAttachments pResolveAttachments pDepthStencilAttachment";
const DEPENDENCY =
  "srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask dependencyFlags";

// prettier-ignore
export const SCOPE_MEMBERS: CopiedMembers = {
  VkRenderPassBeginInfo: "renderPass framebuffer",
  VkSubpassBeginInfo: "contents",
  VkRenderingInfo: "flags viewMask pColorAttachments pDepthAttachment pStencilAttachment VkMultisampledRenderToSingleSampledInfoEXT VkRenderPassTileShadingCreateInfoQCOM",
  VkRenderingAttachmentInfo: "imageView",
  VkCommandBufferInheritanceRenderingInfo: "flags viewMask pColorAttachmentFormats depthAttachmentFormat stencilAttachmentFormat rasterizationSamples",
  VkAttachmentSampleCountInfoAMD: "colorAttachmentCount",
  VkQueryPoolCreateInfo: "queryType pipelineStatistics",

  VkRenderPassCreateInfo: `${PASS} VkRenderPassMultiviewCreateInfo`,
  VkRenderPassCreateInfo2: `${PASS} pCorrelatedViewMasks`,
  VkAttachmentDescription: "flags format samples",
  VkAttachmentDescription2: "flags format samples VkExternalFormatANDROID VkExternalFormatOHOS",
  VkAttachmentReference: "attachment",
  VkAttachmentReference2: "attachment",
  VkSubpassDescription: SUBPASS,
  VkSubpassDescription2: `${SUBPASS} viewMask VkSubpassDescriptionDepthStencilResolve VkFragmentShadingRateAttachmentInfoKHR VkMultisampledRenderToSingleSampledInfoEXT`,
  VkSubpassDependency: DEPENDENCY,
  VkSubpassDependency2: `${DEPENDENCY} viewOffset VkMemoryBarrier2 VkMemoryBarrierAccessFlags3KHR`,

  VkExtent2D: "width height",
  VkExternalFormatANDROID: "externalFormat",
  VkExternalFormatOHOS: "externalFormat",
  VkFragmentShadingRateAttachmentInfoKHR: "pFragmentShadingRateAttachment shadingRateAttachmentTexelSize",
  VkMemoryBarrierAccessFlags3KHR: "srcAccessMask3 dstAccessMask3",
  VkMultisampledRenderToSingleSampledInfoEXT: "multisampledRenderToSingleSampledEnable rasterizationSamples",
  VkRenderPassFragmentDensityMapCreateInfoEXT: "fragmentDensityMapAttachment",
  VkRenderPassMultiviewCreateInfo: "pViewMasks pViewOffsets pCorrelationMasks",
  VkRenderPassTileShadingCreateInfoQCOM: "flags tileApronSize",
  VkSubpassDescriptionDepthStencilResolve: "depthResolveMode stencilResolveMode pDepthStencilResolveAttachment",
};
