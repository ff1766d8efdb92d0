// The part of the wire format that carries findings to the program, and other layers' messages to the
// checker. See wire.ts.

export const MESSAGE_STRUCTS = {
  MessageObject: { handle: "u64", type: "u32", name: "text" },
  MessageLabel: { name: "text", color: "u32[]" },
  Message: {
    severity: "u32",
    type: "u32",
    idNumber: "u32",
    actions: "u32",
    /** What the process is to exit with, or 0 to leave that to the program. */
    exitCode: "u32",
    fileDescriptor: "u32",
    id: "text",
    text: "text",
    printed: "text",
    filePath: "text",
    objects: "MessageObject[]",
    queueLabels: "MessageLabel[]",
    bufferLabels: "MessageLabel[]",
  },
  Library: { path: "text" },
  LayersHeard: { libraries: "Library[]" },
  LayerMessage: {
    severity: "u32",
    type: "u32",
    hasCallbacks: "u32",
    /** The path of the library that spoke. */
    library: "text",
    id: "text",
    text: "text",
    /** Copies of `VkDebugUtilsObjectNameInfoEXT`. */
    objects: "u32[]",
  },
} as const;

export const MessageAction = {
  Callbacks: 1,
  Stderr: 2,
  Stdout: 4,
  Break: 8,
  Refuse: 16,
  /** Keep each callback's verdict, since the id may reach the message limit. */
  RememberVerdicts: 32,
  /** Past the limit: refuse if a callback refused the last such message that it heard. */
  RepeatVerdicts: 64,
  File: 128,
  Debugger: 256,
} as const;
