// The pass that a command begins, or that a secondary says it continues.
import type { Continuation } from "../../../model/api/calls";
import type { Attachment, PassScope, Rendering } from "../../../model/api/scopes";
import type { TrackedObject } from "../../../model/objects/object";
import { PassDetails, ViewDetails } from "../../../model/objects/render-passes";
import { RenderingFlag, UsageFlag } from "../../../vulkan/constants";
import { objectTypeNamed, type ObjectType } from "../../../vulkan/objects";
import { hex } from "../../../vulkan/registry";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import type { Arguments } from "../arguments";

const {
  VkAttachmentSampleCountInfoAMD: MixedSamples,
  VkCommandBufferBeginInfo: Begin,
  VkCommandBufferInheritanceInfo: Inheritance,
  VkCommandBufferInheritanceRenderingInfo: InheritedRendering,
  VkMultisampledRenderToSingleSampledInfoEXT: ToSingleSampled,
  VkRenderPassBeginInfo: PassBegin,
  VkRenderPassTileShadingCreateInfoQCOM: TileShading,
  VkRenderingAttachmentInfo: AttachmentInfo,
  VkRenderingInfo: RenderingInfo,
} = LAYOUT;
const RENDER_PASS = objectTypeNamed("VkRenderPass");
const FRAMEBUFFER = objectTypeNamed("VkFramebuffer");
const IMAGE_VIEW = objectTypeNamed("VkImageView");
const UNKNOWN_VIEW: Attachment = { format: undefined, samples: undefined };

export const labelOf = (
  object: TrackedObject | undefined,
  { kind }: ObjectType,
  handle: bigint,
): string => object?.label ?? `${kind} ${hex(handle)}`;

const tileShadingAt = (record: RecordReader, span: number): number =>
  record.u32(record.item(span, TileShading.words) + TileShading.flags);

function renderingAt(args: Arguments, at: number): Rendering {
  const { record } = args;
  const flags = record.u32(at + RenderingInfo.flags);
  const toSingleSampled = record.item(
    at + RenderingInfo.VkMultisampledRenderToSingleSampledInfoEXT,
    ToSingleSampled.words,
  );
  // With either, the pass renders with other samples than its attachments have.
  const hasOwnSamples =
    !record.flag(toSingleSampled + ToSingleSampled.multisampledRenderToSingleSampledEnable) &&
    !(flags & RenderingFlag.CustomResolve);
  const attachment = (info: number): Attachment | undefined => {
    const handleAt = info + AttachmentInfo.imageView;
    if (record.key(handleAt) === 0) return undefined;
    const view = args.object(IMAGE_VIEW.index, handleAt)?.detailsAs(ViewDetails) ?? UNKNOWN_VIEW;
    return hasOwnSamples ? view : { format: view.format, samples: undefined };
  };
  return {
    flags,
    viewMask: record.u32(at + RenderingInfo.viewMask),
    colorCount: record.u32(at + RenderingInfo.colorAttachmentCount),
    colors: record.array(at + RenderingInfo.pColorAttachments, AttachmentInfo.words, attachment),
    depth: attachment(record.item(at + RenderingInfo.pDepthAttachment, AttachmentInfo.words)),
    stencil: attachment(record.item(at + RenderingInfo.pStencilAttachment, AttachmentInfo.words)),
  };
}

function inheritedRendering(
  { record, device }: Arguments,
  inheritance: number,
): Rendering | undefined {
  const span = inheritance + Inheritance.VkCommandBufferInheritanceRenderingInfo;
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, InheritedRendering.words);
  const flags = record.u32(at + InheritedRendering.flags);
  const colorCount = record.u32(at + InheritedRendering.colorAttachmentCount);
  const hasOneSampleCount =
    !(colorCount === 0 && device.features.has("variableMultisampleRate")) &&
    record.count(inheritance + Inheritance.VkAttachmentSampleCountInfoAMD) === 0 &&
    !(flags & RenderingFlag.CustomResolve);
  const samples = hasOneSampleCount
    ? record.u32(at + InheritedRendering.rasterizationSamples)
    : undefined;
  const attachment = (formatAt: number): Attachment | undefined =>
    record.flag(formatAt) ? { format: record.u32(formatAt), samples } : undefined;
  return {
    flags,
    viewMask: record.u32(at + InheritedRendering.viewMask),
    colorCount,
    colors: record.array(at + InheritedRendering.pColorAttachmentFormats, 1, attachment),
    depth: attachment(at + InheritedRendering.depthAttachmentFormat),
    stencil: attachment(at + InheritedRendering.stencilAttachmentFormat),
  };
}

function dynamicPass(
  { site }: Arguments,
  rendering: Rendering | undefined,
  tileShading: number | undefined,
  isInherited: boolean,
): PassScope {
  return {
    kind: "rendering",
    label: "dynamic rendering",
    openedBy: site,
    isInherited,
    subpass: 0,
    takesSecondaries: isInherited || ((rendering?.flags ?? 0) & RenderingFlag.Secondaries) !== 0,
    tileShading,
    shape: undefined,
    rendering,
    subpassOpenedBy: site,
    renderPassCreatedBy: undefined,
    framebuffer: 0n,
    framebufferLabel: "",
  };
}

/** In its first subpass. `passAt` and `framebufferAt` are where the two handles lie. */
function objectPass(
  args: Arguments,
  passAt: number,
  framebufferAt: number,
  takesSecondaries: boolean,
): PassScope {
  const { record, site } = args;
  const renderPass = args.object(RENDER_PASS.index, passAt);
  const details = renderPass?.detailsAs(PassDetails);
  const framebuffer = record.u64(framebufferAt);
  return {
    kind: "render pass",
    label: labelOf(renderPass, RENDER_PASS, record.u64(passAt)),
    openedBy: site,
    isInherited: false,
    subpass: 0,
    takesSecondaries,
    tileShading: details?.shape.tileShading,
    shape: details?.shape,
    rendering: undefined,
    subpassOpenedBy: site,
    renderPassCreatedBy: details?.createdBy,
    framebuffer,
    framebufferLabel: labelOf(
      args.object(FRAMEBUFFER.index, framebufferAt),
      FRAMEBUFFER,
      framebuffer,
    ),
  };
}

/** For the span of a `VkRenderingInfo`. */
export function begunRendering(args: Arguments, span: number): PassScope {
  const { record } = args;
  if (record.count(span) === 0) return dynamicPass(args, undefined, undefined, false);
  const at = record.item(span, RenderingInfo.words);
  const tiles = tileShadingAt(record, at + RenderingInfo.VkRenderPassTileShadingCreateInfoQCOM);
  return dynamicPass(args, renderingAt(args, at), tiles, false);
}

/** For the span of a `VkRenderPassBeginInfo`. */
export function begunRenderPass(
  args: Arguments,
  span: number,
  takesSecondaries: boolean,
): PassScope {
  const at = args.record.item(span, PassBegin.words);
  return objectPass(args, at + PassBegin.renderPass, at + PassBegin.framebuffer, takesSecondaries);
}

const NOTHING_NAMED = {
  isRenderPassDead: false,
  isFramebufferDead: false,
  framebufferShape: undefined,
  framebufferPassCreatedBy: undefined,
};

/** For the span of a `VkCommandBufferBeginInfo`, which has an inheritance info only for a secondary. */
export function continuationAt(args: Arguments, span: number): Continuation | undefined {
  const { record, device } = args;
  const begin = record.item(span, Begin.words);
  if (
    !(record.u32(begin + Begin.flags) & UsageFlag.RenderPassContinue) ||
    record.count(begin + Begin.pInheritanceInfo) === 0
  )
    return undefined;
  const at = record.item(begin + Begin.pInheritanceInfo, Inheritance.words);
  const [passAt, framebufferAt] = [at + Inheritance.renderPass, at + Inheritance.framebuffer];
  const tileShading = tileShadingAt(record, at + Inheritance.VkRenderPassTileShadingCreateInfoQCOM);
  if (record.key(passAt) === 0) {
    const mixed = record.item(at + Inheritance.VkAttachmentSampleCountInfoAMD, MixedSamples.words);
    return {
      ...NOTHING_NAMED,
      pass: dynamicPass(args, inheritedRendering(args, at), tileShading, true),
      mixedColorCount:
        mixed === record.absent ? undefined : record.u32(mixed + MixedSamples.colorAttachmentCount),
    };
  }
  const isDead = (type: ObjectType, handleAt: number): boolean => {
    const key = record.key(handleAt);
    return key !== 0 && !device.objects.get(type.index, key) && !device.mayNotHaveSeen(type, key);
  };
  const framebufferPass = args.object(FRAMEBUFFER.index, framebufferAt)?.detailsAs(PassDetails);
  return {
    pass: {
      ...objectPass(args, passAt, framebufferAt, true),
      isInherited: true,
      subpass: record.u32(at + Inheritance.subpass),
      tileShading,
    },
    isRenderPassDead: isDead(RENDER_PASS, passAt),
    isFramebufferDead: isDead(FRAMEBUFFER, framebufferAt),
    framebufferShape: framebufferPass?.shape,
    framebufferPassCreatedBy: framebufferPass?.createdBy,
  };
}
