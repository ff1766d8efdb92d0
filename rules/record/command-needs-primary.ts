import { defineRule } from "../../src";
import { commandIds } from "../shared/ids";
import type { KeyOrCall } from "../shared/preconditions";

const isInSecondary = ({ buffer, command }: KeyOrCall<"vkCmd">): boolean =>
  command.primaryOnly && buffer.level === "secondary";

export default defineRule({
  name: "command-needs-primary",
  ids: commandIds("bufferlevel", (command) => command.primaryOnly),
  summary: "a command that only primaries take is recorded into a secondary",
  explanation:
    "Render pass objects, video coding and a few other things can be started only from a primary.",
  help: "record the command into the primary that executes this buffer",
  when: { vkCmd: isInSecondary },
  vkCmd(call, report) {
    if (!isInSecondary(call)) return;
    const { buffer, command } = call;
    report({
      id: `VUID-${command.promoted}-bufferlevel`,
      message: `${command.name} needs a primary, but ${buffer.label} is a secondary`,
      related: [{ label: "allocated as a secondary", call: buffer.allocatedBy }],
    });
  },
});
