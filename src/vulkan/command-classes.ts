import type { CommandClass } from "./recorded-command";
import { RECORDED_COMMANDS, type RecordedCommand } from "./registry";

const alike = (a: CommandClass, b: CommandClass): boolean =>
  a.queues === b.queues &&
  a.primaryOnly === b.primaryOnly &&
  a.renderPass === b.renderPass &&
  a.videoCoding === b.videoCoding &&
  a.isAction === b.isAction &&
  a.special === b.special &&
  a.restrictions.length === b.restrictions.length &&
  a.restrictions.every(({ situation }, index) => situation === b.restrictions[index]?.situation);

/**
 * One representative of each set of commands that need the same of a buffer. A class's index is its
 * bit in a command mask.
 */
export const COMMAND_CLASSES: readonly RecordedCommand[] = RECORDED_COMMANDS.reduce<
  RecordedCommand[]
>(
  (classes, command) =>
    classes.some((known) => alike(known, command)) ? classes : [...classes, command],
  [],
);

export function classBit(command: RecordedCommand): bigint {
  return 1n << BigInt(COMMAND_CLASSES.findIndex((known) => alike(known, command)));
}
