// Loading users' rule files, and guarding against what their code can do wrong.
import { createRequire } from "node:module";
import { extname } from "node:path";
import { createJiti } from "jiti";
import { z } from "zod";
import type { Call } from "../model/api/calls";
import { Tracked } from "../model/basics/tracked";
import {
  CALL_EVENTS,
  OPT_IN_HANDLERS,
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

const notPreconditions = ({ code }: { code?: string }): string | undefined =>
  code === "invalid_type"
    ? "expected preconditions: an object with a function under each handler's name"
    : undefined;

// Strict, because nothing has type-checked the file, and a misspelt handler would never run.
const ruleSchema = z.strictObject({
  name: z.string().min(1),
  summary: z.string(),
  help: z.string(),
  explanation: z.string().optional(),
  ids: z.array(z.string().min(1)).optional(),
  severity,
  when: z.strictObject(HANDLERS, { error: notPreconditions }).optional(),
  budget: handler,
  needsEveryCall: z.boolean().optional(),
  enabledBy: z.string().optional(),
  ...HANDLERS,
  ...Object.fromEntries([...OPT_IN_HANDLERS].map((name) => [name, handler])),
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
  repeats: callSite.optional(),
  oncePer: callSite.optional(),
});

const SHOWN_ISSUES = 10;

function check(schema: z.ZodType, value: unknown, what: string): void {
  const { error } = schema.safeParse(value);
  if (!error) return;
  const first = new z.ZodError(error.issues.slice(0, SHOWN_ISSUES));
  const parts = z.prettifyError(first).split(/[\n✖]/);
  throw new Error([`${what}:`, ...parts.map((part) => part.trim()).filter(Boolean)].join(" "));
}

function synchronous<T>(result: T, what: string): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined);
  throw new Error(`${what} must not be async: the program is waiting for the verdict`);
}

function guardHandler(unguarded: (call: Call, report: Report) => unknown) {
  return function (this: Rule, call: Call, report: Report): void {
    const result = unguarded.call(this, call, (problem: Problem) => {
      check(problemSchema, problem, "report() was given a malformed problem");
      report(problem);
    });
    synchronous(result, "handlers");
  };
}

/** For a precondition or a budget. */
const guardQuestion = (name: string, unguarded: (subject: unknown) => unknown) =>
  function (this: unknown, subject: unknown): unknown {
    return synchronous(unguarded.call(this, subject), `\`${name}\``);
  };

function mapFunctions(
  owner: object,
  guard: (name: string, unguarded: () => unknown) => unknown,
): object {
  return Object.fromEntries(
    Object.entries(owner).map(([name, value]: [string, unknown]) => [
      name,
      typeof value === "function" ? guard(name, value as () => unknown) : value,
    ]),
  );
}

function adopt(exported: unknown): Rule {
  check(ruleSchema, exported, "the default export is not a rule or an array of rules");
  const rule = mapFunctions(exported as object, (name, unguarded) =>
    name === "budget" ? guardQuestion(name, unguarded) : guardHandler(unguarded),
  ) as RuleDefinition;
  const when = rule.when && mapFunctions(rule.when, (_name, each) => guardQuestion("when", each));
  return defineRule({ ...rule, ...(when && { when }) });
}

/**
 * `packageEntry` is what `import ... from "vkpool"` gives, wherever the file lies. `beforeTranspiling`
 * hears the length of the file, and of each that it imports.
 */
export async function loadRuleFile(
  path: string,
  source: string,
  packageEntry: string,
  beforeTranspiling: (length: number) => void,
): Promise<Rule[]> {
  // No cache on disk: it would be a file that others can write, and code that the checker runs.
  const options = { fsCache: false };
  const transpiler = createJiti(packageEntry, options);
  const jiti = createJiti(packageEntry, {
    ...options,
    // Left to itself, jiti would transpile the whole bundle. Once loaded, it is also found by its path.
    virtualModules: { vkpool: createRequire(packageEntry)(packageEntry) },
    alias: { vkpool: packageEntry },
    transform(file) {
      beforeTranspiling(file.source.length);
      return { code: transpiler.transform(file) };
    },
  });
  const ext = extname(path).toLowerCase();
  const loaded = (await jiti.evalModule(source, { filename: path, ext, async: true })) as {
    default?: unknown;
  };
  const exported = loaded.default ?? loaded;
  return (Array.isArray(exported) ? exported : [exported]).map(adopt);
}
