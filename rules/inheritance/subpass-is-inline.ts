import { defineRule } from "../../src";
import { scopesOf } from "../shared/scopes";

const FIRST = "VUID-vkCmdExecuteCommands-contents-09680";
const LATER = "VUID-vkCmdExecuteCommands-None-09681";
const RENDERING = "VUID-vkCmdExecuteCommands-flags-06024";

export default defineRule({
  name: "subpass-is-inline",
  ids: [FIRST, LATER, RENDERING],
  summary: "secondaries are executed in a subpass that was begun for inline commands",
  explanation: "Each subpass says at its begin whether its commands are inline or in secondaries.",
  help: "begin the subpass with VK_SUBPASS_CONTENTS_SECONDARY_COMMAND_BUFFERS",
  when: {
    vkCmdExecuteCommands: ({ buffer }) => scopesOf(buffer)?.pass?.takesSecondaries === false,
  },
  vkCmdExecuteCommands({ buffer }, report) {
    const pass = scopesOf(buffer)?.pass;
    if (!pass || pass.takesSecondaries) return;
    const isRendering = pass.kind === "rendering";
    const subpass = isRendering ? pass.label : `subpass ${pass.subpass} of ${pass.label}`;
    report({
      id: isRendering ? RENDERING : pass.subpassOpenedBy === pass.openedBy ? FIRST : LATER,
      message: `${buffer.label} executes secondaries in ${subpass}, which was begun for inline commands`,
      related: [{ label: "begun for inline commands", call: pass.subpassOpenedBy }],
      help: isRendering
        ? "begin the pass with VK_RENDERING_CONTENTS_SECONDARY_COMMAND_BUFFERS_BIT"
        : undefined,
      repeats: buffer.scopes.misplaced.renderpass,
      oncePer: pass.subpassOpenedBy,
    });
  },
});
