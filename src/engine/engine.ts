import type { Call, CallEvent } from "../model/calls";
import type { Pool, VulkanObject } from "../model/views";
import type { Problem, Report, Rule, Severity } from "./rule";

/** A call with 100,000 bad elements has one cause, and the first ones show it. */
const PROBLEMS_PER_RULE_AND_CALL = 100;

/** A problem with its defaults filled in. */
export interface Violation extends Problem {
  readonly rule: string;
  readonly id: string;
  readonly objects: readonly VulkanObject[];
  readonly help: string;
  readonly severity: Severity;
}

type Handler = (call: Call, report: Report) => unknown;

function handlersOf(rule: Rule, event: CallEvent): Handler[] {
  const handlers = [
    rule.anyCall,
    event === "vkCmdExecuteCommands" ? rule.vkCmd : undefined,
    rule[event],
  ];
  return handlers.filter((handler) => handler !== undefined) as Handler[];
}

function complete(rule: Rule, call: Call, problem: Problem): Violation {
  const subject = "buffer" in call ? call.buffer : "pool" in call ? call.pool : undefined;
  return {
    ...problem,
    rule: rule.name,
    id: problem.id ?? rule.ids[0] ?? rule.name,
    objects: [...new Set(problem.objects ?? [subject ?? call.device])].filter(
      (object) => object !== undefined,
    ),
    help: problem.help ?? rule.help,
    severity: problem.severity ?? rule.severity,
  };
}

/** Runs a set of rules. One that throws is dropped, and the others go on. */
export class Engine {
  private readonly listeners = new Map<CallEvent, { rule: Rule; handler: Handler }[]>();

  constructor(
    private rules: readonly Rule[],
    private readonly onBrokenRule: (rule: Rule, error: unknown) => void,
  ) {}

  judge(call: Call): Violation[] {
    const violations: Violation[] = [];
    for (const { rule, handler } of this.listenersOf(call.event)) {
      const limit = violations.length + PROBLEMS_PER_RULE_AND_CALL;
      try {
        handler.call(rule, call, (problem) => {
          if (violations.length < limit) violations.push(complete(rule, call, problem));
        });
      } catch (error) {
        this.drop(rule, error);
      }
    }
    return violations;
  }

  needsEveryCall(event: CallEvent): boolean {
    return this.listenersOf(event).some(({ rule }) => rule.needsEveryCall);
  }

  budget(pool: Pool): number {
    return Math.min(...this.rules.map((rule) => rule.budget?.(pool) ?? Infinity));
  }

  private drop(broken: Rule, error: unknown): void {
    if (!this.rules.includes(broken)) return;
    this.rules = this.rules.filter((rule) => rule !== broken);
    this.listeners.clear();
    this.onBrokenRule(broken, error);
  }

  private listenersOf(event: CallEvent): { rule: Rule; handler: Handler }[] {
    let listeners = this.listeners.get(event);
    if (!listeners) {
      listeners = this.rules.flatMap((rule) =>
        handlersOf(rule, event).map((handler) => ({ rule, handler })),
      );
      this.listeners.set(event, listeners);
    }
    return listeners;
  }
}
