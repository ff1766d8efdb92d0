import type { Call, CallEvent } from "../model/api/calls";
import type { OptInEvent } from "../model/api/opt-in";
import type { Pool, VulkanObject } from "../model/api/views";
import { Tracked } from "../model/basics/tracked";
import type { JudgedCall, ModelCall } from "../model/effects/calls";
import { ALIASES } from "../vulkan/parameters";
import {
  CALL_EVENTS,
  OPT_IN_HANDLERS,
  type Problem,
  type Report,
  type Rule,
  type Severity,
} from "./rule";
import { Sample } from "./sample";
import { holdsStrictly } from "./strict-key";
import { keyOf, type CacheKey } from "./key";
import { keyPartsOf, type KeyParts } from "./call-keys";

/** A problem with its defaults filled in. */
export interface Violation extends Problem {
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

interface OptInListener extends Listener {
  /** The promoted name, if the handler goes by an alias. */
  readonly event: string;
}

function listenersIn(rule: Rule, event: CallEvent): Listener[] {
  const names =
    event === "vkCmdExecuteCommands"
      ? (["anyCall", "vkCmd", event] as const)
      : (["anyCall", event] as const);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- older rule files have it
  const when = rule.needsEveryCall ? undefined : rule.when;
  return names
    .filter((name) => rule[name])
    .map((name) => ({ rule, handler: rule[name], precondition: when?.[name] }) as Listener);
}

function optInListenersIn(rule: Rule): OptInListener[] {
  return (Object.keys(rule) as OptInEvent[])
    .filter((name) => OPT_IN_HANDLERS.has(name) && rule[name])
    .map((name) => ({
      event: ALIASES[name] ?? name,
      rule,
      handler: rule[name] as unknown as Listener["handler"],
      precondition: undefined,
    }));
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
  private knownOptIns: OptInListener[] | undefined;

  constructor(
    private rules: readonly Rule[],
    private readonly onBrokenRule: (rule: Rule, error: unknown) => void,
    /** Those among `rules` that ship with the package. */
    private readonly builtIn: ReadonlySet<Rule> = new Set(),
  ) {}

  keyPartsOf(call: ModelCall): KeyParts[] {
    return keyPartsOf(call, (pool) => this.budget(pool));
  }

  /** The events that some rule has opted in to. */
  get optIns(): ReadonlySet<string> {
    return new Set(this.optInListeners().map(({ event }) => event));
  }

  judge(call: ModelCall): Violation[] {
    const violations = isJudged(call) ? this.run(this.concernedBy(call), call) : [];
    if (!("optIn" in call) || !call.optIn) return violations;
    const { optIn, ...rest } = call;
    const listeners = this.optInListeners().filter(({ event }) => event === optIn.event);
    return [...violations, ...this.run(listeners, { ...rest, ...optIn } as Call)];
  }

  private concernedBy(call: JudgedCall): Listener[] {
    const listeners = this.listenersOf(call.event);
    if (call.device.settings.always_ask) return listeners;
    const keys = this.keyPartsOf(call).map((key) => keyOf(call, key));
    return listeners.filter(
      (listener) => !listener.precondition || keys.some((key) => this.holds(listener, key)),
    );
  }

  private run(listeners: readonly Listener[], call: Call): Violation[] {
    const violations: Violation[] = [];
    for (const { rule, handler } of listeners) {
      let sample: Sample | undefined;
      try {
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
    return this.listenersOf(call.event).some((listener) => this.holds(listener, whole));
  }

  /** Whether the call may break a rule of Vulkan. Other rules' findings leave the shadow state right. */
  mayBeMisuse(call: ModelCall, key: KeyParts): boolean {
    if (!isJudged(call)) return false;
    const whole = keyOf(call, key);
    return this.listenersOf(call.event).some(
      (listener) => this.builtIn.has(listener.rule) && this.holds(listener, whole),
    );
  }

  /** Whether some handler has no precondition. */
  needsEvery(call: ModelCall): boolean {
    return isJudged(call) && this.listenersOf(call.event).some(({ precondition }) => !precondition);
  }

  /** How many live buffers the pool may reach with no finding. */
  budget(pool: Pool): number {
    let least = Infinity;
    for (const rule of this.rules) {
      try {
        const budget = rule.budget ? rule.budget(pool) : Infinity;
        if (typeof budget !== "number" || Number.isNaN(budget))
          throw new Error("`budget` must return a number");
        least = Math.min(least, Math.max(0, budget));
      } catch (error) {
        this.drop(rule, error);
      }
    }
    return least;
  }

  private holds({ rule, precondition }: Listener, key: CacheKey): boolean {
    try {
      if (!precondition) return false;
      return this.builtIn.has(rule) ? precondition(key) : holdsStrictly(precondition, key);
    } catch (error) {
      this.drop(rule, error);
      return false;
    }
  }

  private drop(broken: Rule, error: unknown): void {
    if (!this.rules.includes(broken)) return;
    this.rules = this.rules.filter((rule) => rule !== broken);
    this.listeners.clear();
    this.knownOptIns = undefined;
    this.onBrokenRule(broken, error);
  }

  private optInListeners(): OptInListener[] {
    return (this.knownOptIns ??= this.rules.flatMap(optInListenersIn));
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
