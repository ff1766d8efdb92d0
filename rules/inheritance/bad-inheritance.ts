import {
  TileShadingFlag,
  defineRule,
  type CallSite,
  type Continuation,
  type ContinuationFacts,
  type Device,
  type Problem,
  type Related,
} from "../../src";
import { incompatibility } from "../shared/compatibility";
import { missingFeature } from "../shared/features";
import { hasFlag, isGarbage } from "../shared/preconditions";

const FAULTS = ["09240", "06002", "06003", "06000", "06001", "00055", "10617", "10618"] as const;
type Fault = (typeof FAULTS)[number];
const idOf = (fault: Fault): string => `VUID-VkCommandBufferBeginInfo-flags-${fault}`;

function faultsOf(given: ContinuationFacts | undefined, features: ReadonlySet<string>): Fault[] {
  if (!given) return [];
  const { kind, shape, subpass, rendering, tileShading } = given.pass;
  const { mixedColorCount } = given;
  const [hasTiles, saysTiles] = [shape?.tileShading, tileShading].map((flags) =>
    hasFlag(flags, TileShadingFlag.Enable),
  );
  const checks: Partial<Record<Fault, unknown>> =
    kind === "rendering"
      ? {
          "09240": !features.has("dynamicRendering"),
          "06002": !rendering,
          "06003":
            rendering && mixedColorCount !== undefined && mixedColorCount !== rendering.colorCount,
        }
      : {
          "06000": given.isRenderPassDead,
          "06001": shape && subpass >= shape.subpasses.length,
          "00055": given.isFramebufferDead || incompatibility(shape, given.framebufferShape),
          "10617": hasTiles && !saysTiles,
          "10618": shape && saysTiles && !hasTiles,
        };
  return FAULTS.filter((fault) => checks[fault]);
}

const created = (label: string, call: CallSite | undefined): Related[] =>
  call ? [{ label, call }] : [];

function describe(fault: Fault, given: Continuation, device: Device): Problem {
  const { pass } = given;
  const passCreation = created("render pass created", pass.renderPassCreatedBy);
  switch (fault) {
    case "09240":
      return {
        at: "renderPass",
        message: "without a render pass, but `dynamicRendering` is not enabled",
        ...missingFeature(device, "dynamicRendering", "name the render pass in pInheritanceInfo"),
      };
    case "06002":
      return {
        at: "pNext",
        message: "with neither a render pass nor a VkCommandBufferInheritanceRenderingInfo",
        help: "name the render pass, or for dynamic rendering add that structure to the chain",
      };
    case "06003":
      return {
        at: "pNext",
        message: `with ${pass.rendering?.colorCount ?? 0} as its number of color attachments, but ${given.mixedColorCount ?? 0} in its VkAttachmentSampleCountInfoAMD`,
        help: "give one sample count for each color attachment",
      };
    case "10617":
    case "10618":
      return {
        at: "pNext",
        message:
          fault === "10617"
            ? `without tile shading, but ${pass.label} enables it`
            : `with tile shading, but ${pass.label} does not enable it`,
        related: passCreation,
        help: "give the secondary the VkRenderPassTileShadingCreateInfoQCOM of its render pass",
      };
    case "06000":
      return { at: "renderPass", message: `in ${pass.label}, which is not a live render pass` };
    case "06001":
      return {
        at: "subpass",
        message: `in subpass ${pass.subpass}, but the last of ${pass.label} is ${(pass.shape?.subpasses.length ?? 0) - 1}`,
        related: passCreation,
      };
    case "00055": {
      const difference = incompatibility(pass.shape, given.framebufferShape);
      if (!difference)
        return {
          at: "framebuffer",
          message: `with ${pass.framebufferLabel}, which is not a live framebuffer`,
        };
      return {
        at: "framebuffer",
        message: `with ${pass.framebufferLabel}, which is not compatible with ${pass.label}`,
        related: [
          ...passCreation,
          ...created("framebuffer's pass created", given.framebufferPassCreatedBy),
        ],
        notes: [
          `${difference.what} is ${difference.first} in the render pass, but ${difference.second} for the framebuffer`,
        ],
        help: "name a framebuffer of that render pass, or VK_NULL_HANDLE",
      };
    }
  }
}

export default defineRule({
  name: "bad-inheritance",
  ids: FAULTS.map(idOf),
  summary: "a secondary is begun with RENDER_PASS_CONTINUE, but does not describe a pass",
  explanation:
    "Its inheritance info must name a live render pass and one of its subpasses, and may name a compatible framebuffer. For dynamic rendering it needs a VkCommandBufferInheritanceRenderingInfo instead.",
  help: "fill in pInheritanceInfo with the pass that the secondary will run in",
  when: {
    vkBeginCommandBuffer: ({ continuation, device }) =>
      faultsOf(continuation, device.features).length > 0,
  },
  vkBeginCommandBuffer({ buffer, beginInfo, continuation, device }, report) {
    if (!continuation || isGarbage("VkCommandBufferUsageFlagBits", beginInfo?.flags)) return;
    for (const fault of faultsOf(continuation, device.features)) {
      const { at = "", message, ...rest } = describe(fault, continuation, device);
      report({
        id: idOf(fault),
        at: `pBeginInfo->pInheritanceInfo->${at}`,
        message: `${buffer.label} is begun to continue a pass ${message}`,
        ...rest,
      });
    }
  },
});
