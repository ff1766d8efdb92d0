// Parts of the rules about semaphores.
import {
  analysis,
  defineRule,
  type Call,
  type CallEvent,
  type Problem,
  type Related,
  type Report,
  type Rule,
  type RuleDefinition,
  type SemaphoreEvent,
  type SemaphoreFault,
} from "../../src";
import { hasFault } from "./preconditions";
import { coreName } from "./ids";

/** By command, and by what the command does with the semaphore if that matters: a VUID without its prefix. */
export type IdTable = Readonly<Record<string, string | undefined>>;

interface Check<Kind extends SemaphoreFault["kind"]> {
  readonly ids: IdTable;
  describe(fault: SemaphoreFault<Kind>, call: Call): Problem;
}

type Checks = { readonly [Kind in SemaphoreFault["kind"]]?: Check<Kind> };

const EVENT_OF: Record<string, CallEvent | undefined> = {
  vkQueueSubmit2: "vkQueueSubmit",
  vkAcquireNextImage2KHR: "vkAcquireNextImageKHR",
  vkImportSemaphoreFdKHR: "importPayload",
  vkGetSemaphoreFdKHR: "exportPayload",
};

function idOf(ids: IdTable, { site }: Call, action: string): string | undefined {
  const command = coreName(site);
  const id = ids[site.command] ?? ids[`${command} ${action}`] ?? ids[command];
  return id && `VUID-${id}`;
}

/** A rule that words some kinds of fault, in the calls for which it has an id. */
export function defineSemaphoreRule(
  definition: Pick<RuleDefinition, "name" | "summary" | "explanation" | "help">,
  checks: Checks,
): Rule {
  const rows = Object.values(checks).flatMap(({ ids }) => Object.entries(ids));
  const events = rows.map(([key]) => key.split(" ")[0] ?? "").map((name) => EVENT_OF[name] ?? name);
  const judge = (call: Call, report: Report): void => {
    for (const fault of analysis.semaphoreFaults(call)) {
      const check: Check<SemaphoreFault["kind"]> | undefined = checks[fault.kind];
      const id = check && idOf(check.ids, call, fault.action);
      if (!check || id === undefined) continue;
      const { objects = [], ...problem } = check.describe(fault, call);
      const queue = "queue" in call ? call.queue : undefined;
      report({ id, at: fault.at, objects: [fault.semaphore, queue, ...objects], ...problem });
    }
  };
  return defineRule({
    ...definition,
    ids: [...new Set(rows.map(([, id = ""]) => `VUID-${id}`))],
    when: Object.fromEntries(events.map((event) => [event, hasFault])),
    ...Object.fromEntries(events.map((event) => [event, judge])),
  });
}

/** Nothing if it is in the offending call itself. */
export function earlier(
  label: string,
  event: SemaphoreEvent | undefined,
  { site }: Call,
): Related[] {
  return event && event.call !== site
    ? [{ label, call: event.call, detail: event.queue?.label }]
    : [];
}

/** Completes "by". */
export const source = ({ call }: SemaphoreEvent, { site }: Call): string =>
  call === site ? "this same call" : `call ${call.number}`;
