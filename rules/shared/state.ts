// Explaining how a buffer came to be in its state.
import type { Problem, Related } from "../../src/engine/rule";
import type { CommandBuffer, Invalidation, Pool, VulkanObject } from "../../src/model/api/views";
import { UsageFlag } from "../../src/vulkan/constants";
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
        related: [
          { label: "first submitted", call },
          ...(buffer.begunBy
            ? [{ label: "begun with ONE_TIME_SUBMIT", call: buffer.begunBy }]
            : []),
        ],
        help: "record it again before each submit, or begin it without VK_COMMAND_BUFFER_USAGE_ONE_TIME_SUBMIT_BIT",
      };
    case "secondary-changed": {
      const { secondary, change } = invalidation;
      const executed = buffer.secondaries.get(secondary);
      return {
        reason: `is invalid, because the secondary ${secondary.label} that it executes was ${change}`,
        objects: [buffer, secondary],
        related: [
          { label: "made invalid by", call },
          ...(executed ? [{ label: "secondary executed", call: executed }] : []),
        ],
        help: leaveOrRecordAgain(secondary, buffer),
      };
    }
    case "object-changed": {
      const { hold, change } = invalidation;
      const user = hold.buffer === buffer ? "it" : `its secondary ${hold.buffer.label}`;
      return {
        reason: `is invalid, because ${hold.object.label} that ${user} uses was ${change}`,
        objects: [buffer, hold.object, hold.buffer, ...hold.through],
        related: [{ label: "made invalid by", call }, usedBy(hold)],
        help: leaveOrRecordAgain(hold.object, buffer),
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
