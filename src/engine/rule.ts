// What a rule is. Built-in rules add preconditions to this form: see built-in-rule.ts.
import type { Call, CallEvent } from "../model/api/calls";
import type { CallSite, Pool, VulkanObject } from "../model/api/views";
import type { Settings } from "../settings/defaults";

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

export type Handlers<Reporting = Report> = {
  readonly [Event in CallEvent]?: (call: Call<Event>, report: Reporting) => void;
} & {
  /** Runs for every call that any other handler can see. */
  readonly anyCall?: (call: Call, report: Reporting) => void;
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
  /** Accepted for older rule files, and without effect: a user's rule always sees every call that it has a handler for. */
  readonly needsEveryCall?: boolean;
  /** For a built-in rule on allocation: how many live buffers the pool may reach with no finding. */
  readonly budget?: (pool: Pool) => number;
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
