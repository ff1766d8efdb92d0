// A user's rules that report what they can see, for real-layer.test.ts.
import { defineRule } from "vkpool";

const WORDING = { summary: "", help: "", severity: "error" } as const;

export default [
  defineRule({
    name: "open-scopes",
    ...WORDING,
    vkCmd({ buffer, command }, report) {
      const open = buffer.scopes.open.map(
        ({ label, openedBy }) => `${label} by ${openedBy.command}`,
      );
      if (command.name === "vkCmdDraw") report({ message: `<${open.join("; ")}>` });
    },
  }),
  defineRule({
    name: "query-commands",
    ...WORDING,
    scopeCommand({ buffer, action, kind, inner }, report) {
      if (kind === "query")
        report({ message: `<${action} ${inner?.label} in ${buffer.scopes.open.length}>` });
    },
  }),
  defineRule({
    name: "named-holds",
    ...WORDING,
    vkEndCommandBuffer({ buffer }, report) {
      for (const { object, through, call } of buffer.holds) {
        const way = [call.command, ...through.map(({ kind }) => kind), object.label];
        if (object.name === "watched") report({ message: `<${way.join("; ")}>` });
      }
    },
    destroyObjects({ objects, site }, report) {
      for (const { name, heldBy } of objects)
        if (name === "watched") report({ message: `<${site.command} under ${heldBy.length}>` });
    },
    updateDescriptorSets({ updates }, report) {
      for (const { set, binding } of updates)
        if (set.name === "watched") report({ message: `<binding ${binding} of ${set.label}>` });
    },
  }),
];
