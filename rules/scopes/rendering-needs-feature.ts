import { RenderingFlag, defineRule } from "../../src";
import { missingFeature } from "../shared/features";
import { hasFlag, type KeyOrCall } from "../shared/preconditions";
import { opening, scopesOf, vuids } from "../shared/scopes";

const NESTING = "VUID-vkCmdBeginRendering-commandBuffer-06068";
const BARRIER_FEATURES = [
  "dynamicRenderingLocalRead",
  "shaderTileImageColorReadAccess",
  "shaderTileImageDepthReadAccess",
  "shaderTileImageStencilReadAccess",
];

const isBarrierWithoutFeature = ({ buffer, command, device }: KeyOrCall<"vkCmd">): boolean =>
  command.special === "barrier" &&
  scopesOf(buffer)?.pass?.kind === "rendering" &&
  !BARRIER_FEATURES.some((feature) => device.features.has(feature));

const nestsWithoutFeature = ({ buffer, pass, device }: KeyOrCall<"scopeCommand">): boolean =>
  buffer.level === "secondary" &&
  hasFlag(pass?.rendering?.flags, RenderingFlag.Secondaries) &&
  !device.features.has("nestedCommandBuffer");

export default defineRule({
  name: "rendering-needs-feature",
  ids: [...vuids("vkCmdPipelineBarrier-None-09553 vkCmdPipelineBarrier2-None-09553"), NESTING],
  summary: "dynamic rendering has a barrier in it, or is nested, without the feature for that",
  explanation:
    "A barrier inside dynamic rendering needs dynamicRenderingLocalRead or a feature of VK_EXT_shader_tile_image. A secondary may begin a pass for further secondaries only with nestedCommandBuffer.",
  help: "enable the feature when creating the device",
  when: {
    vkCmd: isBarrierWithoutFeature,
    scopeCommand: nestsWithoutFeature,
  },
  vkCmd(call, report) {
    if (!isBarrierWithoutFeature(call)) return;
    const { buffer, command, device } = call;
    const { pass, misplaced } = buffer.scopes;
    const { related = [], help } = missingFeature(
      device,
      "dynamicRenderingLocalRead",
      "end the pass before the barrier",
    );
    report({
      id: `VUID-${command.promoted}-None-09553`,
      message: `${command.name} is recorded inside dynamic rendering, but \`dynamicRenderingLocalRead\` is not enabled`,
      related: [...(pass ? [opening(pass)] : []), ...related],
      help,
      repeats: misplaced.renderpass,
      oncePer: pass?.openedBy,
    });
  },
  scopeCommand(call, report) {
    if (!nestsWithoutFeature(call)) return;
    const { buffer, device } = call;
    report({
      id: NESTING,
      at: "pRenderingInfo->flags",
      message: `secondary ${buffer.label} begins a pass for secondaries, but \`nestedCommandBuffer\` is not enabled`,
      ...missingFeature(device, "nestedCommandBuffer", "begin the pass in a primary"),
    });
  },
});
