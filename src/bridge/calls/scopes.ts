// Commands that open or close a scope.
import type { CopiedMembers, Interception } from "./interception";

/** A command that opens or closes a scope. */
const scope = (capture = "", hooks = "describe_buffer"): Interception => ({
  timing: "Recorded",
  body: "ScopeCommand",
  capture: `to->command_buffer = $commandBuffer;${capture}`,
  hooks,
});
const beginPass = (contents: string): Interception =>
  scope(
    `capture_pass_begin(&call, to, $pRenderPassBegin, ${contents});`,
    "describe_buffer apply_begin_render_pass",
  );
const beginQuery = (index: string): Interception =>
  scope(
    `capture_query(&call, to, $queryPool, $query, $flags, ${index});`,
    "describe_query apply_begin_query",
  );
const END_QUERY = scope(
  "to->object = $queryPool; to->query = $query;",
  "describe_query apply_end_query",
);

// prettier-ignore
export const SCOPE_CALLS = {
  vkCmdBeginRenderPass:               beginPass("$contents"),
  vkCmdBeginRenderPass2:              beginPass("$pSubpassBeginInfo->contents"),
  vkCmdNextSubpass:                   scope("capture_subpass(&call, to, $contents);"),
  vkCmdNextSubpass2:                  scope("capture_subpass(&call, to, $pSubpassBeginInfo->contents);"),
  vkCmdEndRenderPass:                 scope(),
  vkCmdEndRenderPass2:                scope(),
  vkCmdBeginRendering:                scope("capture_rendering(&call, to, $pRenderingInfo);", "describe_begin_rendering"),
  vkCmdEndRendering:                  scope(),
  vkCmdEndRendering2KHR:              scope(),
  vkCmdBeginQuery:                    beginQuery("0"),
  vkCmdBeginQueryIndexedEXT:          beginQuery("$index"),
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
} as const satisfies Record<string, Interception>;

// prettier-ignore
export const SCOPE_MEMBERS: CopiedMembers = {
  VkRenderPassCreateInfo: "pAttachments pSubpasses pDependencies VkRenderPassMultiviewCreateInfo",
  VkRenderPassCreateInfo2: "pAttachments pSubpasses pDependencies",
  VkRenderPassMultiviewCreateInfo: "pViewMasks",
  VkAttachmentDescription: "format samples",
  VkAttachmentDescription2: "format samples",
  VkAttachmentReference: "attachment",
  VkAttachmentReference2: "attachment",
  VkSubpassDescription: "flags pInputAttachments pColorAttachments pResolveAttachments pDepthStencilAttachment",
  VkSubpassDescription2: "flags viewMask pInputAttachments pColorAttachments pResolveAttachments pDepthStencilAttachment",
  VkSubpassDependency: "srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask dependencyFlags",
  VkSubpassDependency2: "srcSubpass dstSubpass srcStageMask dstStageMask srcAccessMask dstAccessMask dependencyFlags VkMemoryBarrier2",
};
