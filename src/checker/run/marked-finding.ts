// Reading a line of a process's findings, which another version of vkpool may have written.
import { z } from "zod";
import type { MarkedFinding } from "./marks";
import { findingSchema } from "../../findings/schema";

const markedSchema: z.ZodType<MarkedFinding> = findingSchema.extend({
  commandLine: z.array(z.string()).default([]),
  isPrinted: z.boolean().default(false),
});

export const markedFindingFrom = (data: unknown): MarkedFinding | undefined =>
  markedSchema.safeParse(data).data;
