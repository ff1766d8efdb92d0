import {
  RenderingFlag,
  analysis,
  defineRule,
  type Call,
  type Placement,
  type Problem,
  type Scopes,
} from "../../src";
import { commandIds } from "../shared/ids";
import { hasFlag, type KeyOrCall } from "../shared/preconditions";
import { lastEnd, opening, scopesOf } from "../shared/scopes";

const RENDERING_IN_CONTINUATION = "VUID-vkCmdBeginRendering-commandBuffer-10914";
const DISPATCH_IN_PASS = "None-10672";
const COUNTED =
  "commands that follow, and are misplaced for the same reason, are counted with this one";

function aboutPass({ site, buffer, command }: Call<"vkCmd">, scopes: Scopes): Problem {
  const { pass } = scopes;
  if (!pass) {
    const ended = lastEnd(scopes, ({ kind }) => kind === "render pass" || kind === "rendering");
    return {
      message: `${site.command} needs a render pass, but ${buffer.label} is outside one`,
      related:
        ended.length > 0 || !buffer.begunBy
          ? ended
          : [{ label: "recording since", call: buffer.begunBy }],
      help:
        buffer.level === "secondary"
          ? "begin the secondary with RENDER_PASS_CONTINUE, or call vkCmdBeginRendering first"
          : "call vkCmdBeginRendering or vkCmdBeginRenderPass first",
    };
  }
  return {
    ...(pass.isInherited && command.special === "rendering" && { id: RENDERING_IN_CONTINUATION }),
    ...(command.special === "dispatch" && { id: `VUID-${command.promoted}-${DISPATCH_IN_PASS}` }),
    message: `${site.command} cannot stand inside a render pass, but ${buffer.label} is in ${pass.label}`,
    related: [opening(pass)],
    help: pass.isInherited
      ? "record it into a buffer that is begun without RENDER_PASS_CONTINUE"
      : "record it before the pass begins, or end the pass first",
  };
}

function aboutVideo({ site, buffer }: Call<"vkCmd">, scopes: Scopes): Problem {
  const video = analysis.innerScope(scopes, "video coding");
  return video
    ? {
        message: `${site.command} cannot stand inside video coding, but ${buffer.label} is in it`,
        related: [opening(video)],
        help: "call vkCmdEndVideoCodingKHR first",
      }
    : {
        message: `${site.command} needs video coding, but ${buffer.label} is outside it`,
        related: lastEnd(scopes, ({ kind }) => kind === "video coding"),
        help: "call vkCmdBeginVideoCodingKHR first",
      };
}

function aboutSuspension(
  { site, buffer }: Call<"vkCmd" | "scopeCommand">,
  { chain }: Scopes,
): Problem {
  return {
    message: `${site.command} is recorded into ${buffer.label} while a pass is suspended`,
    related: chain.suspension && [{ label: "begun with SUSPENDING", call: chain.suspension }],
    help: "resume the pass first, with VK_RENDERING_RESUMING_BIT; only state commands may stand in between",
  };
}

const EXPLANATIONS = { renderpass: aboutPass, videocoding: aboutVideo, suspended: aboutSuspension };

const counted = (problem: Problem, scopes: Scopes, placement: Placement): Problem => ({
  ...problem,
  notes: [COUNTED],
  repeats: scopes.misplaced[placement],
});

const beginsDuringSuspension = ({ buffer, pass }: KeyOrCall<"scopeCommand">): boolean =>
  pass?.kind === "rendering" &&
  !hasFlag(pass.rendering?.flags, RenderingFlag.Resuming) &&
  scopesOf(buffer)?.isSuspended === true;

export default defineRule({
  name: "command-out-of-scope",
  ids: [
    ...commandIds("renderpass", ({ renderPass }) => renderPass !== "both"),
    ...commandIds("videocoding", ({ videoCoding }) => videoCoding !== "both"),
    ...commandIds("suspended", ({ isAction }) => isAction),
    ...commandIds(DISPATCH_IN_PASS, ({ special }) => special === "dispatch"),
    RENDERING_IN_CONTINUATION,
  ],
  summary: "a command stands inside a render pass or video coding, or outside, where it may not",
  explanation:
    "Draws need a render pass, and copies must be outside one, as must dispatches unless they run per tile. A secondary that is begun with RENDER_PASS_CONTINUE is inside from its start. While a pass is suspended, only state commands may be recorded. Once a command has been reported and let through, those that follow it for the same reason are only counted.",
  help: "move the command, or the begin or end of the scope",
  when: {
    // One that fits after a mistake ends that mistake, which the checker must hear.
    vkCmd({ buffer, command }) {
      const scopes = scopesOf(buffer);
      return analysis.PLACEMENTS.some((placement) => {
        const doesFit = scopes && analysis.fits(scopes, command, placement);
        return doesFit === false || (doesFit === true && scopes.misplaced[placement] === true);
      });
    },
    scopeCommand: beginsDuringSuspension,
  },
  vkCmd(call, report) {
    const scopes = scopesOf(call.buffer);
    for (const placement of analysis.PLACEMENTS) {
      if (!scopes || analysis.fits(scopes, call.command, placement) !== false) continue;
      const id = `VUID-${call.command.promoted}-${placement}`;
      report(counted({ id, ...EXPLANATIONS[placement](call, scopes) }, scopes, placement));
    }
  },
  scopeCommand(call, report) {
    if (!beginsDuringSuspension(call)) return;
    const { scopes } = call.buffer;
    const id = "VUID-vkCmdBeginRendering-suspended";
    report(counted({ id, ...aboutSuspension(call, scopes) }, scopes, "suspended"));
  },
});
