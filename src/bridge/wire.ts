// The wire format, defined once. The build writes wire.h from it, and layout.ts computes the same
// offsets for the checker. A record is a Header, the struct of its kind, then a payload that holds
// its arrays and text.
import { RECORDED_COMMANDS } from "../vulkan/registry";
import { MESSAGE_STRUCTS, MessageAction } from "./wire-messages";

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
    /** How many objects in the call the shim could not show to be idle. */
    busy: "u32",
    /** The call's place in the order of all calls. */
    number: "f64",
    site: "u64",
    frames: "u64[]",
  },

  // Parts of records.
  Pointer: { address: "u64", status: "u32" },
  Engine: { type: "u32", foreign: "u32" },
  Link: { type: "u32", engineCount: "u32", enginesPointer: "Pointer", engines: "Engine[]" },
  Info: { pointer: "Pointer", type: "u32", chainEnd: "u32", brokenAt: "u64", chain: "Link[]" },
  Allocator: { pointer: "Pointer", functions: "u32" },
  Handles: { pointer: "Pointer", count: "u32", items: "u64[]" },
  Target: { handle: "u64", value: "u64", hasValue: "u32" },
  Batch: { isProtected: "u32", buffers: "Handles", waits: "Target[]", signals: "Target[]" },
  PresentedImage: { swapchain: "u64", id: "u64", fence: "u64", index: "u32" },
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
    queueCount: "u32",
    protectedNoFault: "u32",
    maxNesting: "u32",
    coreFeatures: "u32[]",
    features: "FeatureBlock[]",
    extensions: "text",
    families: "Family[]",
  },
  Queue: { handle: "u64", family: "u32", index: "u32", flags: "u32" },

  // Records about calls.
  CreatePool: {
    info: "Info",
    flags: "u32",
    family: "u32",
    allocator: "Allocator",
    result: "Pointer",
    handle: "u64",
  },
  DestroyPool: { pool: "u64", allocator: "Allocator" },
  /** Reset and trim. */
  HandleAndFlags: { handle: "u64", flags: "u32" },
  Allocate: { info: "Info", pool: "u64", level: "u32", buffers: "Handles" },
  Free: { pool: "u64", buffers: "Handles" },
  Begin: {
    buffer: "u64",
    info: "Info",
    flags: "u32",
    hasInheritance: "u32",
    inheritance: "Info",
    occlusionQuery: "u32",
    queryFlags: "u32",
    statistics: "u32",
  },
  /** End, and commands. `commandCount` includes the command itself. */
  Recording: { buffer: "u64", commandCount: "u32" },
  Execute: { recording: "Recording", secondaries: "Handles" },
  EventCommand: { recording: "Recording", event: "u64", stages: "u64", sets: "u32" },
  Submit: { queue: "u64", fence: "u64", pointer: "Pointer", count: "u32", batches: "Batch[]" },
  Present: { queue: "u64", waits: "u64[]", images: "PresentedImage[]" },
  Acquire: { swapchain: "u64", semaphore: "u64", fence: "u64", index: "u32" },
  Failure: { handle: "u64", call: "f64", deviceLost: "u32" },
  Fences: { fences: "u64[]" },
  CreateSemaphore: { handle: "u64", initialValue: "u64", timeline: "u32", exportTypes: "u32" },
  /** Any one object. What `value` means depends on the kind of record. */
  Object: { handle: "u64", value: "u64", type: "u32" },
  Wait: { began: "f64", subject: "u32", any: "u32", done: "u32", targets: "Target[]" },
  Name: { handle: "u64", type: "u32", name: "text" },
  Label: { handle: "u64", onQueue: "u32", action: "u32", name: "text", color: "u32[]" },
  Overlap: {
    pool: "u64",
    buffer: "u64",
    reads: "u32",
    otherReads: "u32",
    otherThread: "u32",
    otherCommand: "u32",
    otherSite: "u64",
  },

  // The checker's reply. Its payload follows it, and its text is NUL-terminated.
  State: { id: "u32", allowance: "u32" },
  Correction: {
    type: "u32",
    owner: "u32",
    handle: "u64",
    state: "State",
    idle: "u32",
    proven: "f64",
  },
  ...MESSAGE_STRUCTS,
  Reply: {
    size: "u32",
    flags: "u32",
    created: "State",
    corrections: "Correction[]",
    messages: "Message[]",
  },
} as const;

export const Kind = {
  /** Fills the end of the log when the next record does not fit there. Only `size` is valid. */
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
  Queue: 9,
  DestroyDevice: 10,
  CreatePool: 11,
  DestroyPool: 12,
  ResetPool: 13,
  TrimPool: 14,
  Allocate: 15,
  Free: 16,
  Begin: 17,
  End: 18,
  ResetBuffer: 19,
  Command: 20,
  Execute: 21,
  EventCommand: 22,
  Submit: 23,
  BindSparse: 24,
  Present: 25,
  Acquire: 26,
  Failure: 27,
  CreateFence: 28,
  ResetFences: 29,
  DestroyFence: 30,
  CreateSemaphore: 31,
  DestroyObject: 32,
  Share: 33,
  SignalSemaphore: 34,
  HostEvent: 35,
  Wait: 36,
  Name: 37,
  Label: 38,
  Overlap: 39,
} as const;

export const Mode = {
  /** Apply the record. The shim does not wait. */
  Tell: 0,
  /** Judge the call, and apply it at once if there is nothing to report. */
  Ask: 1,
  /** Apply the record, and reply with corrections. */
  Commit: 2,
} as const;

export const PointerStatus = { Valid: 0, Null: 1, Unreadable: 2 } as const;
export const ChainEnd = { Null: 0, Unreadable: 1, Cycle: 2, TooLong: 3 } as const;
export const AllocatorFunction = {
  Allocation: 1,
  Reallocation: 2,
  Free: 4,
  InternalAllocation: 8,
  InternalFree: 16,
} as const;
export const WaitSubject = {
  Fences: 0,
  Semaphores: 1,
  Counter: 2,
  Queue: 3,
  Device: 4,
  Event: 5,
  Present: 6,
} as const;
export const LabelAction = { Begin: 0, End: 1, Insert: 2 } as const;
export const ReplyFlag = {
  /** The call was not applied: send its stack, to receive the messages. */
  NeedsStack: 1,
  /** Any call with the same steps is clean too. */
  Cleared: 2,
  /** There were too many corrections to list: forget every object's state. */
  ForgetStates: 4,
  /** Record a full stack with each call of this instance. */
  FullStacks: 8,
} as const;

export const Limit = {
  ChainLinks: 256,
  Engines: 256,
  NameBytes: 1024,
  StackFrames: 32,
  ArrayElements: 1_000_000,
  RecordBytes: 32 << 20,
  ReplyBytes: 8 << 20,
  LogBytes: 2 << 20,
} as const;

export const ENUMS = {
  Kind,
  Mode,
  PointerStatus,
  ChainEnd,
  AllocatorFunction,
  WaitSubject,
  LabelAction,
  MessageAction,
  ReplyFlag,
  Limit,
};

const OTHER_CALLS = `
  vkAcquireNextImage2KHR vkAcquireNextImageKHR vkAllocateCommandBuffers vkBeginCommandBuffer
  vkCreateCommandPool vkCreateDevice vkCreateFence vkCreateInstance vkCreateSemaphore
  vkDebugMarkerSetObjectNameEXT vkDestroyCommandPool vkDestroyDevice vkDestroyEvent vkDestroyFence
  vkDestroyInstance vkDestroySemaphore vkDestroySwapchainKHR vkDeviceWaitIdle vkEndCommandBuffer
  vkFreeCommandBuffers vkGetDeviceQueue vkGetDeviceQueue2 vkGetEventStatus vkGetFenceFdKHR
  vkGetFenceStatus vkGetSemaphoreCounterValue vkGetSemaphoreCounterValueKHR vkGetSemaphoreFdKHR
  vkImportFenceFdKHR vkImportSemaphoreFdKHR vkQueueBeginDebugUtilsLabelEXT vkQueueBindSparse
  vkQueueEndDebugUtilsLabelEXT vkQueueInsertDebugUtilsLabelEXT vkQueuePresentKHR vkQueueSubmit
  vkQueueSubmit2 vkQueueSubmit2KHR vkQueueWaitIdle vkResetCommandBuffer vkResetCommandPool
  vkResetEvent vkResetFences vkSetDebugUtilsObjectNameEXT vkSetEvent vkSignalSemaphore
  vkSignalSemaphoreKHR vkTrimCommandPool vkTrimCommandPoolKHR vkWaitForFences vkWaitForPresent2KHR
  vkWaitForPresentKHR vkWaitSemaphores vkWaitSemaphoresKHR`;

/** What `Header.command` indexes. It starts with RECORDED_COMMANDS, in their order. */
export const COMMANDS: readonly string[] = [
  ...RECORDED_COMMANDS.map((command) => command.name),
  ...OTHER_CALLS.trim().split(/\s+/),
];
