// A finding as data. Every output is rendered from it. The checker imports only the types.
import { z } from "zod";

const count = z.number().int().nonnegative();

export const frameSchema = z.object({
  module: z
    .string()
    .describe("Path of the executable or library; empty if the address is in none."),
  offset: z.string().describe("The call's address within the module, in hex."),
  function: z.string().optional(),
  file: z.string().optional(),
  line: count.optional(),
  source: z.string().optional().describe("The text of that line, for the program's first frames."),
});

export const callSchema = z.object({
  command: z.string(),
  number: count.optional().describe("The call's place among the calls that vkpool follows."),
  thread: z.string(),
  stack: z.array(frameSchema).describe("Innermost first. Empty if the site was not recorded."),
  isInferred: z
    .boolean()
    .optional()
    .describe("Its last frames were found in the code, as the only caller."),
  isUnwound: z
    .boolean()
    .optional()
    .describe("For the creation of a leaked or raced object: its whole stack was recorded."),
});

export const timelineSchema = z.object({
  pool: z.string(),
  buffers: z.array(
    z.object({
      label: z.string(),
      involved: z.boolean().describe("Whether the finding is about this buffer."),
      steps: z.array(
        z.object({
          call: count,
          state: z.enum(["initial", "recording", "executable", "pending", "invalid", "freed"]),
          event: z.string(),
        }),
      ),
    }),
  ),
  objects: z
    .array(
      z.object({
        label: z.string(),
        steps: z.array(
          z.object({ call: count, state: z.enum(["alive", "destroyed"]), event: z.string() }),
        ),
      }),
    )
    .optional()
    .describe("The lives of the other objects that the finding is about."),
  scopes: z
    .array(z.object({ label: z.string(), from: count, to: count.optional() }))
    .optional()
    .describe("The scopes in the buffers that the finding is about. One without `to` is open."),
  omittedBuffers: count,
  marks: z.array(z.object({ call: count, kind: z.enum(["submit", "wait"]), text: z.string() })),
});

export const queueTimelineSchema = z.object({
  queues: z.array(
    z.object({ label: z.string(), calls: z.array(z.object({ call: count, text: z.string() })) }),
  ),
  semaphores: z
    .array(
      z.object({
        label: z.string(),
        from: count.optional(),
        to: count.optional(),
        involved: z.boolean().optional(),
      }),
    )
    .describe(
      "Each leads from the call that signals it to the one that waits, if those are listed.",
    ),
});

export const findingSchema = z.object({
  rule: z.string(),
  layer: z.string().optional().describe("The other layer that reported it, under --with-layer."),
  id: z.string().describe("The VUID, or another message id."),
  severity: z.enum(["error", "warning", "performance"]),
  message: z.string(),
  field: z.string().optional().describe("Path of the offending parameter."),
  call: callSchema,
  related: z.array(
    z.object({ label: z.string(), detail: z.string().optional(), call: callSchema }),
  ),
  objects: z.array(z.object({ type: z.string(), handle: z.string(), name: z.string().optional() })),
  history: z.array(z.object({ event: z.string(), call: count })),
  notes: z.array(z.string()),
  help: z.string().describe("Empty if another layer reported it."),
  url: z.string().optional(),
  isUnoptimised: z
    .boolean()
    .optional()
    .describe("The program's frames are known to be of an unoptimised build, so none is missing."),
  timeline: timelineSchema.optional(),
  queueTimeline: queueTimelineSchema.optional(),
});

export const suspectSchema = z.object({
  cause: z.string(),
  call: callSchema.describe("The call that erred, or that freed or destroyed the objects."),
  callsSince: count.describe("How many more calls vkpool saw."),
});

export type Suspect = z.infer<typeof suspectSchema>;
export type Frame = z.infer<typeof frameSchema>;
export type CallInfo = z.infer<typeof callSchema>;
export type Timeline = z.infer<typeof timelineSchema>;
export type QueueTimeline = z.infer<typeof queueTimelineSchema>;
export type Finding = z.infer<typeof findingSchema>;
export type Severity = Finding["severity"];
