import { defineRule } from "../../src";
import { describeFamily, showQueueFlags, useFamilyWith } from "../shared/families";
import { commandIds } from "../shared/ids";
import { poolCreation } from "../shared/state";
import { familyLacks } from "../shared/preconditions";

export default defineRule({
  name: "command-needs-queue-type",
  ids: commandIds("commandBuffer-cmdpool"),
  summary: "a command that the pool's queue family cannot run",
  explanation:
    "A buffer can be submitted only to its pool's family, so every command must suit that family. Graphics and compute families also run transfer commands.",
  help: "record the command into a buffer from a pool of a suitable family",
  when: { vkCmd: ({ buffer, command }) => familyLacks(buffer.pool, command.queues) },
  vkCmd({ device, buffer, command }, report) {
    const { family } = buffer.pool;
    if (!family || !familyLacks(buffer.pool, command.queues)) return;
    report({
      id: `VUID-${command.promoted}-commandBuffer-cmdpool`,
      message: `${command.name} needs a queue with ${showQueueFlags(command.queues, " or ")}, but ${buffer.label} is for queue family ${family.index}`,
      objects: [buffer, buffer.pool],
      related: [poolCreation(buffer.pool)],
      notes: [describeFamily(family)],
      help: useFamilyWith(device, command.queues),
    });
  },
});
