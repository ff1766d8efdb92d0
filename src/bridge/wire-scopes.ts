// The part of the wire format that is about scopes.

export const SCOPE_STRUCTS = {
  /** `samples` is 0 if unknown. */
  Attachment: { isPresent: "u32", isKnown: "u32", format: "u32", samples: "u32" },
  /** `colors` is empty if there are absurdly many. */
  Rendering: {
    flags: "u32",
    viewMask: "u32",
    colorCount: "u32",
    hasMixedSamples: "u32",
    colors: "Attachment[]",
    depth: "Attachment",
    stencil: "Attachment",
  },
  /** What a secondary says of the pass that it continues. */
  Continuation: { renderPass: "u64", framebuffer: "u64", subpass: "u32", rendering: "Rendering[]" },
  ScopeCommand: {
    commandBuffer: "u64",
    /** A render pass or a query pool. */
    object: "u64",
    framebuffer: "u64",
    /** A subpass's contents, or a query's control flags. */
    flags: "u32",
    query: "u32",
    index: "u32",
    /** Whether the next two are. */
    isKnown: "u32",
    queryType: "u32",
    statistics: "u32",
    rendering: "Rendering[]",
  },
} as const;
