import { defineBuiltInRule } from "../../src/engine/built-in-rule";
import { RenderingFlag } from "../../src/vulkan/constants";
import { missingFeature } from "../shared/features";
import { hasFlag } from "../shared/preconditions";
import { opening, scopesOf, vuids } from "../shared/scopes";

const NESTING = "VUID-vkCmdBeginRendering-commandBuffer-06068";
const BARRIER_FEATURES = [
  "dynamicRenderingLocalRead",
  "shaderTileImageColorReadAccess",
  "shaderTileImageDepthReadAccess",
  "shaderTileImageStencilReadAccess",
];

export default defineBuiltInRule({
  name: "rendering-needs-feature",
  ids: [...vuids("vkCmdPipelineBarrier-None-09553 vkCmdPipelineBarrier2-None-09553"), NESTING],
  summary: "dynamic rendering has a barrier in it, or is nested, without the feature for that",
  explanation:
    "A barrier inside dynamic rendering needs dynamicRenderingLocalRead or a feature of VK_EXT_shader_tile_image. A secondary may begin a pass for further secondaries only with nestedCommandBuffer.",
  help: "enable the feature when creating the device",
  when: {
    vkCmd: ({ buffer, command, device }) =>
      command.special === "barrier" &&
      scopesOf(buffer)?.pass?.kind === "rendering" &&
      !BARRIER_FEATURES.some((feature) => device.features.has(feature)),
    scopeCommand: ({ buffer, pass, device }) =>
      buffer.level === "secondary" &&
      hasFlag(pass?.rendering?.flags, RenderingFlag.Secondaries) &&
      !device.features.has("nestedCommandBuffer"),
  },
  vkCmd({ buffer, command, device }, report) {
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
  scopeCommand({ buffer, device }, report) {
    report({
      id: NESTING,
      at: "pRenderingInfo->flags",
      message: `secondary ${buffer.label} begins a pass for secondaries, but \`nestedCommandBuffer\` is not enabled`,
      ...missingFeature(device, "nestedCommandBuffer", "begin the pass in a primary"),
    });
  },
});
