// The JSON report: what a run found. Baselines and the other formats derive from it.
import { z } from "zod";
import { FORMAT_VERSION } from "./constants";
import { callSchema, findingSchema, suspectSchema } from "./schema";

const count = z.number().int().nonnegative();

const groupSchema = findingSchema
  .extend({
    count: count.describe("How often it occurred, repeats past the message limit included."),
    leaked: count.optional().describe("For a leak: how many objects."),
    processes: count.describe("In how many processes."),
    programs: z.array(z.string()),
    commandLines: z.array(z.array(z.string())).describe("Those of its processes, each once."),
    mergesCallers: z
      .boolean()
      .optional()
      .describe("It was read from format 1, which has one finding for a line, whoever called it."),
    fingerprint: z.string().describe("Survives other handles, names, lines and folders."),
    baseline: z.enum(["new", "known"]).optional().describe("Absent if no baseline was given."),
  })
  .describe(
    "Every occurrence of one id at one line through the same callers, with the details of the first.",
  );

const crashSchema = z
  .object({
    program: z.string(),
    pid: count,
    threads: z.array(z.object({ thread: z.string(), calls: z.array(callSchema) })),
    signal: z.string().optional().describe("Such as SIGSEGV. Known only for the command itself."),
    suspects: z
      .array(suspectSchema)
      .optional()
      .describe("Likely causes, newest first. Absent if it is known not to have crashed."),
  })
  .describe("A process that ended without exit(), and each thread's last calls, oldest first.");

export const reportSchema = z
  .object({
    formatVersion: z.literal(FORMAT_VERSION),
    tool: z.object({ name: z.literal("vkpool"), version: z.string() }),
    runs: z.array(
      z.object({
        command: z.array(z.string()),
        status: count.describe("The command's exit status; 128+n for a signal."),
        layers: z.array(z.string()).optional().describe("Those named by --with-layer."),
      }),
    ),
    checked: z.object({ processes: count, pools: count, calls: count }),
    problems: z.array(z.string()).describe("Why validation is incomplete. Empty if it is whole."),
    remarks: z.array(z.string()).describe("What is worth knowing, and fails nothing."),
    findings: z.array(groupSchema),
    unusedBaseline: z.array(z.string()).optional().describe("What the baseline has beyond these."),
    crashes: z.array(crashSchema),
  })
  .meta({
    title: "vkpool report",
    description: "Paths inside the source root are relative to it.",
  });

/** Format version 1, which is still read. */
export const firstReportSchema = reportSchema.omit({ remarks: true }).extend({
  formatVersion: z.literal(1),
  findings: z.array(groupSchema.omit({ commandLines: true })),
});

export type Report = z.infer<typeof reportSchema>;
export type FindingGroup = z.infer<typeof groupSchema>;
export type Crash = z.infer<typeof crashSchema>;
