import type { Call, CallEvent } from "../model/api/calls";
import type { Pool, VulkanObject } from "../model/api/views";
import { Tracked } from "../model/basics/tracked";
import type { JudgedCall, ModelCall } from "../model/effects/calls";
import type { BuiltInProblem, BuiltInRule } from "./built-in-rule";
import { CALL_EVENTS, type Problem, type Report, type Rule, type Severity } from "./rule";
import { Sample } from "./sample";
import { keyOf, type CacheKey } from "./key";
import { keyPartsOf, type KeyParts } from "./call-keys";

/** A problem with its defaults filled in. */
export interface Violation extends BuiltInProblem {
  readonly rule: string;
  readonly id: string;
  readonly objects: readonly VulkanObject[];
  readonly help: string;
  readonly severity: Severity;
}

interface Listener {
  readonly rule: Rule;
  readonly handler: (call: Call, report: Report) => unknown;
  readonly precondition: ((key: CacheKey) => boolean) | undefined;
}

function listenersIn(rule: BuiltInRule, event: CallEvent): Listener[] {
  const names =
    event === "vkCmdExecuteCommands"
      ? (["anyCall", "vkCmd", event] as const)
      : (["anyCall", event] as const);
  return names
    .filter((name) => rule[name])
    .map((name) => ({ rule, handler: rule[name], precondition: rule.when?.[name] }) as Listener);
}

const isJudged = (call: ModelCall): call is JudgedCall => CALL_EVENTS.includes(call.event);

const isAboutTwins = ({ objects }: Violation): boolean =>
  objects.some((object) => object instanceof Tracked && object.isAmbiguous);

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
  private readonly listeners = new Map<CallEvent, Listener[]>();

  constructor(
    private rules: readonly BuiltInRule[],
    private readonly onBrokenRule: (rule: Rule, error: unknown) => void,
  ) {}

  keyPartsOf(call: ModelCall): KeyParts[] {
    return keyPartsOf(call, (pool) => this.budget(pool));
  }

  judge(call: ModelCall): Violation[] {
    if (!isJudged(call)) return [];
    const keys = this.keyPartsOf(call).map((key) => keyOf(call, key));
    const violations: Violation[] = [];
    for (const { rule, handler, precondition } of this.listenersOf(call.event)) {
      let sample: Sample | undefined;
      try {
        if (precondition && !keys.some(precondition)) continue;
        handler.call(rule, call, (problem) => {
          const violation = complete(rule, call, problem);
          if (!isAboutTwins(violation) && (sample ??= new Sample()).keeps(violation))
            violations.push(violation);
        });
      } catch (error) {
        this.drop(rule, error);
      }
    }
    return violations;
  }

  /** Whether some precondition holds for the key. */
  suspects(call: ModelCall, key: KeyParts): boolean {
    if (!isJudged(call)) return false;
    const whole = keyOf(call, key);
    return this.listenersOf(call.event).some(({ precondition }) => precondition?.(whole));
  }

  /** Whether some handler has no precondition. */
  needsEvery(call: ModelCall): boolean {
    return isJudged(call) && this.listenersOf(call.event).some(({ precondition }) => !precondition);
  }

  /** How many live buffers the pool may reach with no finding. */
  budget(pool: Pool): number {
    return Math.min(...this.rules.map((rule) => rule.budget?.(pool) ?? Infinity));
  }

  private drop(broken: Rule, error: unknown): void {
    if (!this.rules.includes(broken)) return;
    this.rules = this.rules.filter((rule) => rule !== broken);
    this.listeners.clear();
    this.onBrokenRule(broken, error);
  }

  private listenersOf(event: CallEvent): Listener[] {
    let listeners = this.listeners.get(event);
    if (!listeners)
      this.listeners.set(
        event,
        (listeners = this.rules.flatMap((rule) => listenersIn(rule, event))),
      );
    return listeners;
  }
}
