// What the registry cannot say about copying a member. The expressions are C, in which `to` is the
// copy so far and `from` the program's structure.
import { CONTINUATION_MEMBERS, SCOPE_CALLS } from "../../src/bridge/calls/scopes";

export interface Caveat {
  /** Unless it holds, the member may be garbage and is not read. */
  readonly onlyIf?: string;
  /** A longer array is left out, where it would otherwise end validation. */
  readonly atMost?: string;
  /** Each link of the chain is also copied as this structure, whatever its `sType` says. */
  readonly linksAs?: string;
  /**
   * It stays out of the digest, and the call's `capture` adds what matters of it. No rule reports a bad
   * pointer in it, so it is read in the quick way of layer/capture/reading.h.
   */
  readonly isHinted?: true;
  /** It is shader code, and this member is its size in bytes. */
  readonly codeSize?: string;
}

const hinted = (owner: string, members = ""): [string, Caveat][] =>
  members.split(" ").map((member) => [`${owner}.${member}`, { isHinted: true }]);

const ifPart = (parts: string): Caveat => ({ onlyIf: `described_parts(from) & (${parts})` });
const EARLY_STAGES = "VK_GRAPHICS_PIPELINE_LIBRARY_PRE_RASTERIZATION_SHADERS_BIT_EXT";

export const CAVEATS: Readonly<Record<string, Caveat | undefined>> = {
  ...Object.fromEntries([
    ...Object.entries(SCOPE_CALLS).flatMap(([name, { copies }]) => hinted(name, copies)),
    ...hinted("VkCommandBufferInheritanceInfo", CONTINUATION_MEMBERS),
  ]),
  // The structure may be one that is ignored, and full of garbage.
  "VkCommandBufferInheritanceRenderingInfo.pColorAttachmentFormats": {
    atMost: "LIMIT_ARRAY_ELEMENTS",
  },
  "VkCommandBufferBeginInfo.pInheritanceInfo": { onlyIf: "copier->is_for_secondary" },
  "VkCommandPoolCreateInfo.pNext": { linksAs: "VkDataGraphProcessingEngineCreateInfoARM" },
  "VkDataGraphProcessingEngineCreateInfoARM.pProcessingEngines": { atMost: "LIMIT_ENGINES" },

  "VkDescriptorSetLayoutBinding.pImmutableSamplers": {
    onlyIf: "takes_sampler(to->descriptorType)",
  },
  "VkShaderModuleCreateInfo.pCode": { codeSize: "codeSize" },
  "VkShaderCreateInfoEXT.pCode": { codeSize: "codeSize" },
  "VkGraphicsPipelineCreateInfo.pStages": ifPart(
    `${EARLY_STAGES} | VK_GRAPHICS_PIPELINE_LIBRARY_FRAGMENT_SHADER_BIT_EXT`,
  ),
  "VkGraphicsPipelineCreateInfo.pRasterizationState": ifPart(EARLY_STAGES),
};
