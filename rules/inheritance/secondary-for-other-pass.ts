import {
  analysis,
  defineRule,
  type CommandBuffer,
  type PassScope,
  type Problem,
  type Related,
  type Scopes,
} from "../../src";
import { recordedScopesOf, reportEachIdOnce } from "../shared/secondaries";
import { hidesItsRecording } from "../shared/preconditions";
import { opening, scopesOf } from "../shared/scopes";
import { begunWithout } from "../shared/state";
import { ATTACHMENT_IDS, PASS_IDS, passMismatches } from "./pass-mismatches";

const NEEDS_FLAG = "VUID-vkCmdExecuteCommands-pCommandBuffers-00096";
const NEEDS_PASS = "VUID-vkCmdExecuteCommands-pCommandBuffers-00100";
const FRAMEBUFFER = "VUID-vkCmdExecuteCommands-pCommandBuffers-00099";

function bothSides(pass: PassScope, inherited: PassScope, withCreations: boolean): Related[] {
  const creations = [
    { label: "render pass created", call: pass.renderPassCreatedBy },
    { label: "secondary's render pass created", call: inherited.renderPassCreatedBy },
  ].filter((related): related is Related => withCreations && related.call !== undefined);
  return [opening(pass), { label: "secondary begun", call: inherited.openedBy }, ...creations];
}

function problemsOf(secondary: CommandBuffer, scopes: Scopes): Problem[] {
  const { pass, misplaced } = scopes;
  const recorded = recordedScopesOf(secondary);
  if (!recorded) return [];
  const inherited = recorded.continues;
  if (!pass || !inherited) {
    if (pass)
      return [
        {
          id: NEEDS_FLAG,
          message: `${secondary.label} is executed inside ${pass.label}, but was begun without RENDER_PASS_CONTINUE`,
          related: [opening(pass), ...begunWithout(secondary, "RENDER_PASS_CONTINUE")],
          help: "begin it with VK_COMMAND_BUFFER_USAGE_RENDER_PASS_CONTINUE_BIT, or execute it outside the pass",
          repeats: misplaced.renderpass ?? recorded.misplaced.renderpass,
          oncePer: pass.openedBy,
        },
      ];
    return inherited
      ? [
          {
            id: NEEDS_PASS,
            message: `${secondary.label} continues a render pass, but is executed outside one`,
            related: [{ label: "begun with RENDER_PASS_CONTINUE", call: inherited.openedBy }],
            help: "begin the pass first, or begin the secondary without that flag",
            repeats: misplaced.renderpass,
          },
        ]
      : [];
  }
  const problems = passMismatches(scopes, inherited).map(({ id, what, first, second }) => ({
    id,
    message: `${secondary.label} was recorded for another pass: ${what} is ${first} here, but ${second} in its inheritance info`,
    related: bothSides(pass, inherited, id === PASS_IDS.renderPass),
    oncePer: pass.openedBy,
  }));
  // With an incompatible pass, another framebuffer is no news.
  if (
    problems.some(({ id }) => id === PASS_IDS.renderPass) ||
    !analysis.hasOtherFramebuffer(pass, inherited)
  )
    return problems;
  return [
    ...problems,
    {
      id: FRAMEBUFFER,
      message: `${secondary.label} was recorded for ${inherited.framebufferLabel}, but the pass has ${pass.framebufferLabel}`,
      related: bothSides(pass, inherited, false),
      help: "record a secondary for each framebuffer, or leave `framebuffer` null in the inheritance info",
    },
  ];
}

export default defineRule({
  name: "secondary-for-other-pass",
  ids: [
    NEEDS_FLAG,
    NEEDS_PASS,
    FRAMEBUFFER,
    ...Object.values(PASS_IDS),
    ...Object.values(ATTACHMENT_IDS).flatMap((ids) => Object.values(ids)),
  ],
  summary: "a secondary is executed in another pass than it was recorded for",
  explanation:
    "A driver compiles a secondary for the pass in its inheritance info. That must be compatible with the pass that executes it, in the same subpass; for dynamic rendering the formats, samples, flags and view mask must be the same.",
  help: "record the secondary again, with an inheritance info that describes this pass",
  when: {
    vkCmdExecuteCommands({ buffer, secondary, hasFault }) {
      const scopes = scopesOf(buffer);
      const recorded = secondary && recordedScopesOf(secondary);
      if (!scopes || !recorded) return hasFault || hidesItsRecording(secondary);
      const [pass, inherited] = [scopes.pass, recorded.continues];
      // A key may not show the attachments of an inline pass.
      return pass && inherited
        ? !pass.takesSecondaries || passMismatches(scopes, inherited).length > 0
        : !pass !== !inherited;
    },
  },
  vkCmdExecuteCommands: (call, report) => reportEachIdOnce(call, problemsOf, report),
});
