// The part of the wire format that is about objects. A `type` is an index into OBJECT_TYPES.

/** What a call means by a name, and what the name's `detail` and `slot` then are. */
export const Role = {
  /** It must be valid, but nothing needs it after the call. */
  Mentioned: 0,
  Held: 1,
  /** A query pool. The detail is the first query, with their count in its high half. */
  Queries: 2,
  /** Like Queries, for those that must not be active. */
  IdleQueries: 3,
  /** The handle is a device address. The detail is a size, and the slot 1 + the bit of a needed usage. */
  Address: 4,
  /** The handle is a pointer that cannot be followed. The detail is the length of its array, or 0. */
  BadPointer: 5,

  // These three are for calls that create objects or bind memory.
  Parent: 6,
  /** A layout, or the render pass of a framebuffer. It is not held. */
  Layout: 7,
  /** It holds those that follow. The detail is 1 if the driver says that this very bind succeeded. */
  Holder: 8,

  // The order of the rest matters. The detail is a mask of BIND_POINTS, and the slot a set's number
  // or a stage's bit.
  Pipeline: 9,
  /** A pipeline of which only some shaders are bound. */
  ShaderGroup: 10,
  Shader: 11,
  Set: 12,
  /** The pipeline layout of a push, or 0 if its descriptors are unknown. They follow. */
  Push: 13,
  /** A pushed handle, which may be 0. The slot is the write's binding, and the detail the element. */
  Pushed: 14,
  /** Shaders get their descriptors from somewhere other than bound sets now. */
  UnbindSets: 15,
  UnbindAll: 16,
  /** The command runs the bound shaders. */
  Draw: 17,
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
  /** A name in a recording, with its command. It begins like a Name. */
  Hold: {
    handle: "u64",
    detail: "u64",
    type: "u32",
    role: "u32",
    slot: "u32",
    /** The recording has not named that handle before. */
    isNew: "u32",
    site: "u64",
    /** The latest in the log at that command. */
    order: "u64",
    command: "u32",
    thread: "u32",
  },
  Holds: { commandBuffer: "u64", holds: "Hold[]" },
  FirstAction: { commandBuffer: "u64" },

  Creation: {
    type: "u32",
    made: "u64[]",
    /** What stood in the place of those before a call that may fail in part. */
    before: "u64[]",
    /** Where several objects are made, a link's outer index says which it belongs to. */
    links: "Name[]",
    /** A copy of each create info, if its members are listed in src/bridge/calls. */
    infos: "u32[]",
  },
  MemoryBinding: { links: "Name[]" },
  Address: { buffer: "u64", address: "u64" },
  Destruction: { type: "u32", handles: "u64[]" },

  /** A VkWriteDescriptorSet, or an entry of a template. It has a resource and a sampler for each descriptor. */
  Write: {
    set: "u64",
    binding: "u32",
    element: "u32",
    count: "u32",
    type: "u32",
    handles: "u64[]",
  },
  Copy: {
    source: "u64",
    set: "u64",
    sourceBinding: "u32",
    sourceElement: "u32",
    binding: "u32",
    element: "u32",
    count: "u32",
  },
  /** `unreadSet` changes in a way that cannot be read. */
  Update: { writes: "Write[]", copies: "Copy[]", unreadSet: "u64" },

  // In a reply.
  Use: { set: "u32", binding: "u32" },
  /** Either that nothing can be known of the object, or what a pipeline or a shader object uses. */
  ObjectFacts: { handle: "u64", type: "u32", isAmbiguous: "u32", uses: "Use[]" },
} as const;
