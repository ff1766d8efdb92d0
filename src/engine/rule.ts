// What a rule is, built-in or a user's.
import type { Call, CallEvent } from "../model/api/calls";
import type { OptInHandlers } from "../model/api/opt-in";
import type { CallSite, Pool, VulkanObject } from "../model/api/views";
import type { Settings } from "../settings/defaults";
import { ALIASES, PARAMETERS } from "../vulkan/parameters";
import type { CacheKey } from "./key";

export type Severity = "error" | "warning" | "performance";

/** An earlier call that helps to explain a finding. It is shown with its source line. */
export interface Related {
  readonly label: string;
  readonly call: CallSite;
  readonly detail?: string;
}

export interface Problem {
  /** A headline that stands alone: lower case, no full stop. */
  readonly message: string;
  /** Defaults to the rule's first id. */
  readonly id?: string;
  /** The path of the offending parameter, such as `pCreateInfo->flags`. */
  readonly at?: string;
  /** The objects concerned, the main one first. Defaults to the call's buffer or pool. */
  readonly objects?: readonly (VulkanObject | undefined)[];
  readonly related?: readonly Related[];
  /** Facts. */
  readonly notes?: readonly string[];
  /** The remedy. Defaults to the rule's. */
  readonly help?: string;
  /** Defaults to the rule's. */
  readonly severity?: Severity;
  /** An earlier call with the same mistake. If that was reported, this is only counted with it. */
  readonly repeats?: CallSite | undefined;
  /** Such as the begin of a scope. Later problems with this id and that call are only counted. */
  readonly oncePer?: CallSite | undefined;
}

export type Report = (problem: Problem) => void;

const EVENTS: Record<CallEvent, true> = {
  destroyObjects: true,
  endLabel: true,
  exportPayload: true,
  importPayload: true,
  queueOverlap: true,
  scopeCommand: true,
  staleBuffer: true,
  stalledWait: true,
  threadOverlap: true,
  updateDescriptorSets: true,
  vkAcquireNextImageKHR: true,
  vkAllocateCommandBuffers: true,
  vkBeginCommandBuffer: true,
  vkCmd: true,
  vkCmdExecuteCommands: true,
  vkCreateCommandPool: true,
  vkDestroyCommandPool: true,
  vkDestroyDevice: true,
  vkDestroyFence: true,
  vkDestroySemaphore: true,
  vkEndCommandBuffer: true,
  vkFreeCommandBuffers: true,
  vkGetSemaphoreCounterValue: true,
  vkQueueBindSparse: true,
  vkQueuePresentKHR: true,
  vkQueueSubmit: true,
  vkResetCommandBuffer: true,
  vkResetCommandPool: true,
  vkResetDescriptorPool: true,
  vkResetFences: true,
  vkSignalSemaphore: true,
  vkTrimCommandPool: true,
  vkWaitSemaphores: true,
};

/** What a rule can have a handler for, beside `anyCall`. */
export const CALL_EVENTS = Object.keys(EVENTS);

/** The handlers whose calls `anyCall` does not see, and that have no precondition. */
export const OPT_IN_HANDLERS: ReadonlySet<string> = new Set([
  "createObjects",
  ...Object.keys(PARAMETERS),
  ...Object.keys(ALIASES),
]);

export type Handlers<Reporting = Report> = OptInHandlers<Reporting> & {
  readonly [Event in CallEvent]?: (call: Call<Event>, report: Reporting) => void;
} & {
  /** Runs for every call that any other handler can see, but for those that need opting in to. */
  readonly anyCall?: (call: Call, report: Reporting) => void;
};

/**
 * For each handler, whether a call may be a mistake, judged from one of its cache keys. If that holds
 * for none of them, the handler is skipped, and the program need not wait for it.
 *
 * This only saves time: the handler must be right without it, and under `always_ask` runs without it.
 * The answer is cached, so it must follow from the key alone.
 */
export type Preconditions = {
  readonly [Event in CallEvent]?: (key: CacheKey<Event>) => boolean;
} & {
  readonly anyCall?: (key: CacheKey) => boolean;
};

export interface RuleDefinition extends Handlers {
  /** In kebab case. */
  readonly name: string;
  /** What it finds, in one line. */
  readonly summary: string;
  /** How to mend it. */
  readonly help: string;
  /** Why it is wrong. Defaults to the summary. */
  readonly explanation?: string;
  /** The message ids that it reports. Defaults to its name. */
  readonly ids?: readonly string[];
  /** Defaults to "error". */
  readonly severity?: Severity;
  /** The setting that must be on for the rule to run. */
  readonly enabledBy?: {
    [Key in keyof Settings]: Settings[Key] extends boolean ? Key : never;
  }[keyof Settings];
  /** A handler without a precondition sees every call, and each of those waits for it. */
  readonly when?: Preconditions;
  /**
   * How many live buffers the pool may reach before an allocation's key has `isOverBudget`. It may
   * rise but not fall, and must be the same for new pools with the same flags and family.
   */
  readonly budget?: (pool: Pool) => number;
  /** @deprecated Leave out `when`, which has the same effect. */
  readonly needsEveryCall?: boolean;
}

export interface Rule extends RuleDefinition {
  readonly explanation: string;
  readonly ids: readonly string[];
  readonly severity: Severity;
}

export function defineRule(definition: RuleDefinition): Rule {
  return {
    ...definition,
    explanation: definition.explanation ?? definition.summary,
    ids: definition.ids ?? [definition.name],
    severity: definition.severity ?? "error",
  };
}
