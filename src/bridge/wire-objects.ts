// The part of the wire format that is about objects. A `type` is an index into OBJECT_TYPES.

/** What a call means by a name, and what the name's `detail` and `slot` then are. */
export const Role = {
  /** It must be valid, but nothing needs it after the call. */
  Mentioned: 0,
  Held: 1,
  /** A query pool. The detail is the first query, with their count in its high half. */
  Queries: 2,
  /** The handle is a device address. The detail is a size, and the slot 1 + the bit of a needed usage. */
  Address: 3,
  // These four are bound at the bind points in the detail. The slot is a set's number or a stage's bit.
  Pipeline: 4,
  /** A pipeline of which only some shaders are bound. */
  ShaderGroup: 5,
  Shader: 6,
  Set: 7,
  // A set that a draw uses. The slot is its number, and the detail the handle of what uses it.
  UsedByPipeline: 8,
  UsedByShader: 9,
  // The rest are for calls that create objects or bind memory.
  Parent: 10,
  /** A set layout, or the render pass of a framebuffer. It is not held. */
  Layout: 11,
  /** It holds those that follow. */
  Holder: 12,
  /** Like Queries, for those that must not be active. */
  IdleQueries: 13,
} as const;

export const RunAction = {
  Write: 0,
  Copy: 1,
  /** Either of those, to a binding whose descriptors are not followed. */
  Touch: 2,
  /** The set was updated in a way that could not be read. */
  Forget: 3,
} as const;

export const OBJECT_STRUCTS = {
  /** A handle or an address among a call's arguments. `place` indexes PLACES, and is 0 if it need not be valid. */
  Name: {
    handle: "u64",
    detail: "u64",
    type: "u32",
    role: "u32",
    slot: "u32",
    place: "u32",
    outerIndex: "u32",
    innerIndex: "u32",
  },
  /** A name, and the first command of the recording that had it. */
  Hold: {
    handle: "u64",
    detail: "u64",
    site: "u64",
    /** The latest in the log at that command. */
    order: "u64",
    type: "u32",
    role: "u32",
    slot: "u32",
    command: "u32",
    thread: "u32",
  },
  Holds: { commandBuffer: "u64", holds: "Hold[]" },
  FirstAction: { commandBuffer: "u64" },

  /** The two firsts count among a layout's followed descriptors, and among its immutable samplers. */
  Binding: {
    number: "u32",
    type: "u32",
    count: "u32",
    flags: "u32",
    isFollowed: "u32",
    hasSamplers: "u32",
    firstDescriptor: "u32",
    firstSampler: "u32",
  },
  TemplateEntry: {
    binding: "u32",
    element: "u32",
    count: "u32",
    type: "u32",
    offset: "u64",
    stride: "u64",
  },
  /** Its code is either in a module or here. */
  Stage: { module: "u64", stage: "u32", entryPoint: "text", code: "u32[]" },
  Program: { discards: "u32", stages: "Stage[]" },
  Creation: {
    type: "u32",
    /** The call failed in part, and drivers leave garbage among the handles. */
    isUncertain: "u32",
    isDeferred: "u32",
    made: "u64[]",
    /** Where several objects are made, a link's outer index says which it belongs to. */
    links: "Name[]",
    /** What a step may depend on. See `shape` in layer/clearance/graph.h. */
    shape: "u64",
    // Each of the rest is for one or two types.
    size: "u64",
    usage: "u64",
    oldSwapchain: "u64",
    isForPush: "u32",
    bindPoints: "u32",
    bindings: "Binding[]",
    samplers: "u64[]",
    entries: "TemplateEntry[]",
    code: "u32[]",
    programs: "Program[]",
    /** A copy of the create info of a render pass or a query pool. */
    description: "u32[]",
  },
  MemoryBinding: { links: "Name[]" },
  Address: { buffer: "u64", address: "u64" },
  Destruction: { type: "u32", handles: "u64[]" },

  /** Descriptors of one binding, given by its index in the layout. A write has two handles for each. */
  Run: {
    set: "u64",
    source: "u64",
    action: "u32",
    binding: "u32",
    element: "u32",
    count: "u32",
    sourceBinding: "u32",
    sourceElement: "u32",
    type: "u32",
    handles: "u64[]",
  },
  Update: { runs: "Run[]" },

  // In a reply.
  Use: { set: "u32", binding: "u32" },
  /** Either that nothing can be known of the object, or what a pipeline or a shader object uses. */
  ObjectFacts: { handle: "u64", type: "u32", isAmbiguous: "u32", uses: "Use[]" },
} as const;
