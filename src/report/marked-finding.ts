// Reading a line of a process's findings, which another version of vkpool may have written.
import { z } from "zod";
import type { MarkedFinding } from "./run-marks";
import { findingSchema } from "./schema";

const markedSchema: z.ZodType<MarkedFinding> = findingSchema.extend({
  commandLine: z.array(z.string()).default([]),
  isPrinted: z.boolean().default(false),
});

export const markedFindingFrom = (data: unknown): MarkedFinding | undefined =>
  markedSchema.safeParse(data).data;
