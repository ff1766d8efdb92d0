import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import { commandIds } from "../shared/ids";

export default defineBuiltInRule({
  name: "command-needs-primary",
  ids: commandIds("bufferlevel", (command) => command.primaryOnly),
  summary: "a command that only primaries take is recorded into a secondary",
  explanation:
    "Render pass objects, video coding and a few other things can be started only from a primary.",
  help: "record the command into the primary that executes this buffer",
  when: { vkCmd: ({ buffer, command }) => command.primaryOnly && buffer.level === "secondary" },
  vkCmd({ buffer, command }, report) {
    report({
      id: `VUID-${command.promoted}-bufferlevel`,
      message: `${command.name} needs a primary, but ${buffer.label} is a secondary`,
      related: [{ label: "allocated as a secondary", call: buffer.allocatedBy }],
    });
  },
});
