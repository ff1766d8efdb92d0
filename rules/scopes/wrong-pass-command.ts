import { defineRule, type PassScope, type PassState } from "../../src";
import { idAmong, opening, scopesOf, vuids } from "../shared/scopes";

interface Check {
  readonly ids: readonly string[];
  readonly holds: (pass: PassState) => boolean;
  /** Completes "but". */
  readonly reason: (pass: PassScope) => string;
  readonly help: string;
}

function subpassesLeft({ kind, shape, subpass, isInherited }: PassState): number | undefined {
  // These commands have a finding of their own in a secondary.
  if (isInherited) return undefined;
  return kind === "rendering" ? 0 : shape && shape.subpasses.length - 1 - subpass;
}

const position = ({ label, subpass, shape }: PassScope): string =>
  shape
    ? `${label} is in subpass ${subpass}, and its last is ${shape.subpasses.length - 1}`
    : `${label} has no further subpass`;

const CHECKS: readonly Check[] = [
  {
    ids: vuids("vkCmdNextSubpass-None-00909 vkCmdNextSubpass2-None-03102"),
    holds: (pass) => subpassesLeft(pass) === 0,
    reason: position,
    help: "end the pass instead",
  },
  {
    ids: vuids("vkCmdEndRenderPass-None-00910 vkCmdEndRenderPass2-None-03103"),
    holds: (pass) => (subpassesLeft(pass) ?? 0) > 0,
    reason: position,
    help: "call vkCmdNextSubpass for each subpass that remains, even an empty one",
  },
  {
    ids: vuids("vkCmdEndRenderPass-None-06170 vkCmdEndRenderPass2-None-06171"),
    holds: ({ kind, isInherited }) => kind === "rendering" && !isInherited,
    reason: () => "the pass was begun with vkCmdBeginRendering",
    help: "end it with vkCmdEndRendering",
  },
  {
    ids: vuids("vkCmdEndRendering-None-06161 vkCmdEndRendering2KHR-None-10610"),
    holds: ({ kind }) => kind === "render pass",
    reason: ({ label }) => `${label} is a render pass object`,
    help: "end it with vkCmdEndRenderPass, in the primary",
  },
  {
    ids: vuids("vkCmdEndRendering-commandBuffer-06162 vkCmdEndRendering2KHR-commandBuffer-10611"),
    holds: ({ kind, isInherited }) => kind === "rendering" && isInherited,
    reason: () => "this secondary only continues the pass",
    help: "end it in the buffer that began it",
  },
];

const checkBrokenBy = (command: string, pass: PassState | undefined): Check | undefined =>
  pass && CHECKS.find(({ ids, holds }) => holds(pass) && idAmong(ids, command) !== undefined);

export default defineRule({
  name: "wrong-pass-command",
  ids: CHECKS.flatMap(({ ids }) => ids),
  summary: "a pass is advanced past its last subpass, ended early, or ended by the wrong command",
  explanation:
    "A render pass object runs through all its subpasses, and ends with vkCmdEndRenderPass. Dynamic rendering ends with vkCmdEndRendering, in the buffer that began it.",
  help: "match the command to the one that began the pass",
  when: {
    scopeCommand: ({ buffer, name }) => checkBrokenBy(name, scopesOf(buffer)?.pass) !== undefined,
  },
  scopeCommand({ buffer, name, site }, report) {
    const pass = scopesOf(buffer)?.pass;
    const check = checkBrokenBy(name, pass);
    if (!check || !pass) return;
    report({
      id: idAmong(check.ids, name),
      message: `${site.command} is recorded into ${buffer.label}, but ${check.reason(pass)}`,
      related: [opening(pass)],
      help: check.help,
    });
  },
});
