// Loading users' rule files, and guarding against what their code can do wrong.
import { readFileSync } from "node:fs";
import { createJiti } from "jiti";
import { z } from "zod";
import type { Call } from "../model/api/calls";
import { Tracked } from "../model/basics/tracked";
import { decodeText } from "../settings/decode-text";
import {
  CALL_EVENTS,
  defineRule,
  type Problem,
  type Report,
  type Rule,
  type RuleDefinition,
} from "./rule";

const handler = z
  .custom<() => unknown>((value) => typeof value === "function", "expected a function")
  .optional();
const HANDLERS = Object.fromEntries(["anyCall", ...CALL_EVENTS].map((name) => [name, handler]));

const severity = z.enum(["error", "warning", "performance"]).optional();

// Strict, because nothing has type-checked the file, and a misspelt handler would never run.
const ruleSchema = z.strictObject({
  name: z.string().min(1),
  summary: z.string(),
  help: z.string(),
  explanation: z.string().optional(),
  ids: z.array(z.string().min(1)).optional(),
  severity,
  needsEveryCall: z.boolean().optional(),
  enabledBy: z.string().optional(),
  ...HANDLERS,
});

const callSite = z.looseObject({
  command: z.string(),
  address: z.number(),
  thread: z.looseObject({}),
});
const problemSchema = z.strictObject({
  message: z.string(),
  id: z.string().min(1).optional(),
  at: z.string().optional(),
  objects: z
    .array(
      z.custom((value) => value instanceof Tracked, "expected an object of the model").optional(),
    )
    .optional(),
  related: z
    .array(z.object({ label: z.string(), detail: z.string().optional(), call: callSite }))
    .optional(),
  notes: z.array(z.string()).optional(),
  help: z.string().optional(),
  severity,
});

function check(schema: z.ZodType, value: unknown, what: string): void {
  const { error } = schema.safeParse(value);
  if (error)
    throw new Error(
      `${what}: ${z
        .prettifyError(error)
        .replace(/\s*(\n|✖)\s*/g, " ")
        .trim()}`,
    );
}

function guard(unguarded: (call: Call, report: Report) => unknown) {
  return function (this: Rule, call: Call, report: Report): void {
    const result = unguarded.call(this, call, (problem: Problem) => {
      check(problemSchema, problem, "report() was given a malformed problem");
      report(problem);
    });
    if (!(result instanceof Promise)) return;
    result.catch(() => undefined);
    throw new Error("handlers must not be async: the program is waiting for the verdict");
  };
}

function adopt(exported: unknown): Rule {
  check(ruleSchema, exported, "the default export is not a rule or an array of rules");
  const members = Object.entries(exported as object).map(([key, value]: [string, unknown]) => [
    key,
    typeof value === "function" ? guard(value as () => unknown) : value,
  ]);
  return defineRule(Object.fromEntries(members) as RuleDefinition);
}

/** `packageEntry` is what `import ... from "vkpool"` gives, wherever the file lies. */
export async function loadRuleFile(path: string, packageEntry: string): Promise<Rule[]> {
  // No cache on disk: it would be a file that others can write, and code that the checker runs.
  const jiti = createJiti(packageEntry, { alias: { vkpool: packageEntry }, fsCache: false });
  const source = decodeText(readFileSync(path));
  const loaded = (await jiti.evalModule(source, { filename: path, async: true })) as {
    default?: unknown;
  };
  const exported = loaded.default ?? loaded;
  return (Array.isArray(exported) ? exported : [exported]).map(adopt);
}
