// Explaining how a buffer came to be in its state.
import {
  UsageFlag,
  wording,
  type CommandBuffer,
  type Invalidation,
  type Pool,
  type Problem,
  type Related,
  type VulkanObject,
} from "../../src";
import { usedBy } from "./holds";

export const isUsable = (buffer: CommandBuffer): boolean =>
  buffer.state === "executable" || buffer.state === "pending";
export const isSimultaneous = (buffer: CommandBuffer): boolean =>
  (buffer.usage & UsageFlag.SimultaneousUse) !== 0;

export const poolCreation = (pool: Pool, label = "pool created"): Related => ({
  label,
  call: pool.createdBy,
});

export function begunWithout(buffer: CommandBuffer, flag: string): Related[] {
  return buffer.begunBy ? [{ label: `begun without ${flag}`, call: buffer.begunBy }] : [];
}

export interface StateExplanation extends Pick<Problem, "related" | "objects" | "help"> {
  /** Completes "it ...". */
  readonly reason: string;
}

const leaveOrRecordAgain = (changed: VulkanObject, buffer: CommandBuffer): string =>
  `leave ${changed.label} as it is while ${buffer.label} needs it, or record ${buffer.label} again from the start`;

export const ONE_TIME_BIT = "VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT";

export const begunForOneTime = (buffer: CommandBuffer): Related[] =>
  buffer.begunBy && buffer.usage & UsageFlag.OneTimeSubmit
    ? [{ label: "begun with ONE_TIME_SUBMIT", call: buffer.begunBy }]
    : [];

const recordAgainOrMove = (
  buffer: CommandBuffer,
  wiped: VulkanObject,
  pool: VulkanObject,
): string =>
  `a reset of ${pool.label} wipes all that is in it; record ${buffer.label} again after each reset, or keep ${wiped === buffer ? "it" : wiped.label} in another pool`;

function explainSecondary(
  buffer: CommandBuffer,
  { call, secondary, change }: Extract<Invalidation, { cause: "secondary-changed" }>,
): StateExplanation {
  const executed = buffer.secondaries.get(secondary);
  const execution = executed ? [{ label: "secondary executed", call: executed }] : [];
  const opening = `is invalid, because the secondary ${secondary.label} that it executes`;
  if (change === wording.USED_UP) {
    return {
      reason: `${opening} was recorded with ONE_TIME_SUBMIT and has been submitted`,
      objects: [buffer, secondary],
      related: [{ label: "first submitted", call }, ...begunForOneTime(secondary), ...execution],
      help: `begin ${secondary.label} without ${ONE_TIME_BIT}, or record both buffers again before each submit`,
    };
  }
  return {
    reason: `${opening} was ${change}`,
    objects: [buffer, secondary],
    related: [{ label: "made invalid by", call }, ...execution],
    help:
      call.command === "vkResetCommandPool"
        ? recordAgainOrMove(buffer, secondary, secondary.pool)
        : leaveOrRecordAgain(secondary, buffer),
  };
}

function explainInvalid(buffer: CommandBuffer, invalidation: Invalidation): StateExplanation {
  const { call } = invalidation;
  switch (invalidation.cause) {
    case "end-failed":
      return {
        reason: "is invalid, because vkEndCommandBuffer failed",
        related: [{ label: "failed to end", call }],
        help: "check the result of vkEndCommandBuffer, and record the buffer again if it fails",
      };
    case "one-time-submit":
      return {
        reason: "is invalid, because it was recorded with ONE_TIME_SUBMIT and has been submitted",
        related: [{ label: "first submitted", call }, ...begunForOneTime(buffer)],
        help: `record it again before each submit, or begin it without ${ONE_TIME_BIT}`,
      };
    case "secondary-changed":
      return explainSecondary(buffer, invalidation);
    case "object-changed": {
      const { hold, change } = invalidation;
      const user = hold.buffer === buffer ? "it" : `its secondary ${hold.buffer.label}`;
      const pool = call.command === "vkResetDescriptorPool" ? hold.object.parent : undefined;
      return {
        reason: `is invalid, because ${hold.object.label} that ${user} uses was ${change}${pool ? ` with its ${pool.label}` : ""}`,
        objects: [buffer, hold.object, hold.buffer, ...hold.through],
        related: [{ label: "made invalid by", call }, usedBy(hold)],
        help: pool
          ? recordAgainOrMove(buffer, hold.object, pool)
          : leaveOrRecordAgain(hold.object, buffer),
      };
    }
  }
}

export function explainState(buffer: CommandBuffer): StateExplanation {
  if (buffer.invalidation)
    return { objects: [buffer], ...explainInvalid(buffer, buffer.invalidation) };
  const last = buffer.history.at(-1);
  const cause =
    buffer.state === "executable"
      ? buffer.history.findLast(({ event }) => event === "ended")
      : last;
  const related = cause ? [{ label: cause.event, call: cause.call }] : [];
  const common = { objects: [buffer], related };
  switch (buffer.state) {
    case "initial":
      if (last?.event === "reset with its pool") {
        return {
          ...common,
          reason: `has not been begun since it was reset with its pool, ${buffer.pool.label}`,
          help: recordAgainOrMove(buffer, buffer, buffer.pool),
        };
      }
      return {
        ...common,
        reason:
          last?.event === "allocated"
            ? "has never been begun"
            : "has not been begun since it was reset",
        help: "call vkBeginCommandBuffer and record it first",
      };
    case "recording":
      return { ...common, reason: "is still recording", help: "call vkEndCommandBuffer first" };
    default:
      return {
        ...common,
        reason:
          buffer.state === "pending" ? "has been ended and submitted" : "has been ended already",
        help: "record everything before vkEndCommandBuffer, or begin the buffer again first",
      };
  }
}
