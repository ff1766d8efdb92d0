import type { CallEvent } from "../model/api/calls";
import type { CallSite } from "../model/api/views";
import { defineRule, type Handlers, type Problem, type Rule, type RuleDefinition } from "./rule";
import type { CacheKey } from "./key";

/**
 * For each handler, whether a key may be part of a mistake. The handler runs only if that holds for
 * one of the call's keys, and a call for which no handler would run goes on unasked. So a precondition decides
 * from the little that the shim knows, and its handler, with the whole model, confirms and explains.
 * A handler without a precondition makes every such call wait for the checker.
 */
export type Preconditions = {
  readonly [Event in CallEvent]?: (key: CacheKey<Event>) => boolean;
} & {
  readonly anyCall?: (key: CacheKey) => boolean;
};

export interface BuiltInRule extends Rule {
  readonly when?: Preconditions;
}

export interface BuiltInProblem extends Problem {
  /** An earlier call with the same mistake. This one is then only counted with that call's finding. */
  readonly repeats?: CallSite | undefined;
  /** The begin of a scope. Later problems with this id and that scope are only counted. */
  readonly oncePer?: CallSite | undefined;
}

export const defineBuiltInRule: (
  definition: Omit<RuleDefinition, keyof Handlers> &
    Handlers<(problem: BuiltInProblem) => void> & { readonly when?: Preconditions },
) => BuiltInRule = defineRule;
