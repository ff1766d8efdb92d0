// The commands that open or close a scope, other than a label or a marker.

export type PassKind = "render pass" | "rendering";
export type InnerKind =
  | "query"
  | "conditional rendering"
  | "transform feedback"
  | "video coding"
  | "shader instrumentation"
  | "per-tile execution"
  | "custom resolve";

/** By their promoted names. */
export const SCOPE_COMMANDS = {
  vkCmdBeginRenderPass: ["begin", "render pass"],
  vkCmdBeginRenderPass2: ["begin", "render pass"],
  vkCmdNextSubpass: ["next", "render pass"],
  vkCmdNextSubpass2: ["next", "render pass"],
  vkCmdEndRenderPass: ["end", "render pass"],
  vkCmdEndRenderPass2: ["end", "render pass"],
  vkCmdBeginRendering: ["begin", "rendering"],
  vkCmdEndRendering: ["end", "rendering"],
  vkCmdEndRendering2KHR: ["end", "rendering"],
  vkCmdBeginQuery: ["begin", "query"],
  vkCmdBeginQueryIndexedEXT: ["begin", "query"],
  vkCmdEndQuery: ["end", "query"],
  vkCmdEndQueryIndexedEXT: ["end", "query"],
  vkCmdBeginConditionalRenderingEXT: ["begin", "conditional rendering"],
  vkCmdBeginConditionalRendering2EXT: ["begin", "conditional rendering"],
  vkCmdEndConditionalRenderingEXT: ["end", "conditional rendering"],
  vkCmdBeginTransformFeedbackEXT: ["begin", "transform feedback"],
  vkCmdBeginTransformFeedback2EXT: ["begin", "transform feedback"],
  vkCmdEndTransformFeedbackEXT: ["end", "transform feedback"],
  vkCmdEndTransformFeedback2EXT: ["end", "transform feedback"],
  vkCmdBeginVideoCodingKHR: ["begin", "video coding"],
  vkCmdEndVideoCodingKHR: ["end", "video coding"],
  vkCmdBeginShaderInstrumentationARM: ["begin", "shader instrumentation"],
  vkCmdEndShaderInstrumentationARM: ["end", "shader instrumentation"],
  vkCmdBeginPerTileExecutionQCOM: ["begin", "per-tile execution"],
  vkCmdEndPerTileExecutionQCOM: ["end", "per-tile execution"],
  // It lasts until its pass ends.
  vkCmdBeginCustomResolveEXT: ["begin", "custom resolve"],
} as const satisfies Record<string, readonly [string, PassKind | InnerKind]>;

export type ScopeCommandName = keyof typeof SCOPE_COMMANDS;
