// The wire format, apart from the copies of Vulkan's arguments (intercepted.ts). The build writes
// wire.h and generated/layout.json from both. A record is a Header, a body, and then a payload that
// holds its arrays and text.
import { QUERIES_IN_SHIM } from "../model/commands/scopes";
import { MESSAGE_STRUCTS } from "./wire-messages";
import { OBJECT_STRUCTS } from "./wire-objects";

/** Field types: a scalar, another struct, or a span in the payload (`text`, or an array `T[]`). */
export const STRUCTS = {
  Header: {
    size: "u32",
    kind: "u32",
    mode: "u32",
    command: "u32",
    /** The device's id, or the instance's for records about an instance. */
    owner: "u32",
    thread: "u32",
    payload: "u32",
    /** The `VkResult`, in a record that is logged after the call. */
    result: "u32",
    /** For a call on a command buffer: how many commands it has, this one included. */
    commandCount: "u32",
    /** Rises along the log. A call that is logged twice in a row keeps it. */
    order: "u64",
    /** For a wait: the latest order when it began. For a failure, or a creation sent again: its first order. */
    began: "u64",
    site: "u64",
    frames: "u64[]",
  },

  // Parts of records.
  Link: { type: "u32", contents: "u32[]" },
  Chain: { end: "u32", brokenAt: "u64", links: "Link[]" },
  Engine: { type: "u32", isForeign: "u32" },
  Setting: { key: "text", type: "u32", values: "text" },
  FeatureBlock: { type: "u32", values: "u32[]" },
  FamilyEngine: { engine: "Engine", semaphoreTypesKnown: "u32", semaphoreTypes: "u32" },
  Family: { flags: "u32", queueCount: "u32", enginesKnown: "u32", engines: "FamilyEngine[]" },

  // Records about the process.
  Module: { start: "u64", end: "u64", bias: "u64", path: "text" },
  Thread: { name: "text" },
  Stack: { hasCallbacks: "u32" },
  /** `environment`, `extensions` and string settings hold NUL-terminated strings, end to end. */
  Instance: {
    stderrIsTerminal: "u32",
    directory: "text",
    environment: "text",
    settings: "Setting[]",
  },
  Device: {
    handle: "u64",
    instance: "u32",
    apiVersion: "u32",
    queueCount: "u32",
    protectedNoFault: "u32",
    maxNesting: "u32",
    maxTimelineDifference: "u64",
    coreFeatures: "u32[]",
    features: "FeatureBlock[]",
    extensions: "text",
    families: "Family[]",
  },

  // Records about calls, beside the generated ones.
  ...OBJECT_STRUCTS,
  /** In a record of the kind OptIn, `arguments` has a span for each of the call's PARAMETERS. */
  Command: { commandBuffer: "u64", names: "Name[]", arguments: "u64[]" },
  NoArguments: {},
  Overlap: {
    /** It has either a queue, or a pool and perhaps a buffer. */
    queue: "u64",
    pool: "u64",
    buffer: "u64",
    reads: "u32",
    otherReads: "u32",
    otherThread: "u32",
    otherCommand: "u32",
    otherSite: "u64",
    otherFrames: "u64[]",
  },
  /** The times are 0 except in a precheck. */
  Stall: { hasNoTimeout: "u32", waitedMilliseconds: "u32", quietMilliseconds: "u32" },

  // The checker's reply. Its payload follows it, and its text is NUL-terminated.
  State: { id: "u32", invalidId: "u32", allowance: "u64", traits: "u32" },
  /** Of a timeline semaphore, `proven` is the least value that it has, and `allowance` the highest promised. */
  Correction: { type: "u32", idle: "u32", handle: "u64", proven: "u64", state: "State" },
  CacheEntry: { subject: "u32", context: "u32", flags: "u32", next: "State" },
  ...MESSAGE_STRUCTS,
  Reply: {
    size: "u32",
    flags: "u32",
    created: "State",
    corrections: "Correction[]",
    cacheEntries: "CacheEntry[]",
    objects: "ObjectFacts[]",
    /** In the reply to Configure: the `OptInFlag` bits of each command, or nothing. */
    optIns: "u32[]",
    messages: "Message[]",
  },
} as const;

export const Kind = {
  /** Fills the end of the log when the next record goes to its start. Only `size` is valid. */
  Padding: 0,
  /** Stands in for a record that is too large for the log, and lies in the bulk area. */
  Bulk: 1,
  Module: 2,
  Thread: 3,
  Stack: 4,
  Instance: 5,
  Configure: 6,
  DestroyInstance: 7,
  Device: 8,
  // From here on, records are about a call on a device.
  /** An intercepted call, with its arguments. */
  Call: 9,
  /** The same for a call that failed after it was logged, and for any that found the device lost. */
  Failure: 10,
  /** A `vkCmd*` command that its buffer's command mask does not cover, or whose names are in doubt. */
  Command: 11,
  Overlap: 12,
  /** What a buffer's commands have named since the last such record. */
  Holds: 13,
  /** A recording's first action or synchronisation command. It has no number. */
  FirstAction: 14,
  /** The plain arguments of a call that a rule has opted in to. */
  OptIn: 15,
  /**
   * The arguments of a call that is logged only once it has returned, for rules to judge first; or a
   * creation again, for them to see what it has made.
   */
  Precheck: 16,
  // These two are about an instance again, under `vkpool run --with-layer`.
  /** The layers below, whose messages the shim passes on. */
  LayersHeard: 17,
  LayerMessage: 18,
} as const;

export const Mode = {
  /** Apply the record. The shim does not wait. */
  Tell: 0,
  /** Judge the call, and apply it at once if there is nothing to report. */
  Ask: 1,
  /** Apply the record, and reply with corrections. */
  Commit: 2,
} as const;

/**
 * A pointer travels as a span. If it cannot be followed the span is empty, and the low bits of its
 * offset say why. The rest of the offset then leads to the address.
 */
export const PointerFault = { Null: 1, Unreadable: 2, TooLarge: 3, Mask: 3 } as const;
export const ChainEnd = { Null: 0, Unreadable: 1, Cycle: 2, TooLong: 3 } as const;
export const ReplyFlag = {
  /** The call was not applied: send its stack, to receive the messages. */
  NeedsStack: 1,
  /** The call's effects may go beyond what the shim follows: all its states and clocks are void. */
  NewEpoch: 2,
  /** Record a full stack with each call of this instance. */
  FullStacks: 4,
  /** Tell what each recording holds at once, and not only when something that it holds changes. */
  AllHolds: 8,
  /** Hunt races in this instance. */
  RaceHunt: 16,
  /** A queue of the device waits for a value that no call has promised. */
  UnpromisedWaits: 32,
  /** The precomputed cache holds under this instance's settings. */
  FitsPrecomputed: 64,
  AlwaysAsk: 128,
} as const;

/** What rules want to see of a command. */
export const OptInFlag = { Arguments: 1, NewObjects: 2 } as const;

export const Limit = {
  ChainLinks: 256,
  Engines: 256,
  NameBytes: 1024,
  StackFrames: 32,
  ArrayElements: 1_000_000,
  /** Handles and addresses in one command. */
  Names: 1 << 20,
  /** Shader code and descriptors' handles are left out of a record that would grow past this. */
  BulkBytes: 24 << 20,
  ActiveQueries: QUERIES_IN_SHIM,
  RecordBytes: 32 << 20,
  ReplyBytes: 8 << 20,
  LogBytes: 16 << 20,
  IdleCheckers: 16,
  /** Room in the log is handed back in steps, so that a writer on a full one goes on early. */
  BatchBytes: 64 << 10,
} as const;
