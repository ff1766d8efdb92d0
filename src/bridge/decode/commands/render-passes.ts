// The two versions of a render pass's description, in one form. What the specification ignores is left
// out, and so is what docs/scopes.md lists as not checked.
import type { Attachment, RenderPassShape, Subpass } from "../../../model/api/scopes";
import { hex, showEnum } from "../../../vulkan/registry";
import { LAYOUT as L } from "../../layout";
import type { RecordReader } from "../../record";

const EXTERNAL = 0xffffffff;
/** The two attachment flags that compatible passes need not share. */
const TRANSFER_FUNCTION_FLAGS = 2 | 4;

const VERSIONS = [
  {
    Info: L.VkRenderPassCreateInfo,
    Description: L.VkAttachmentDescription,
    Sub: L.VkSubpassDescription,
    Dep: L.VkSubpassDependency,
  },
  {
    Info: L.VkRenderPassCreateInfo2,
    Description: L.VkAttachmentDescription2,
    Sub: L.VkSubpassDescription2,
    Dep: L.VkSubpassDependency2,
  },
] as const;
type Version = (typeof VERSIONS)[number];

function aspectsOf({ format = 0 }: Attachment): { depth: boolean; stencil: boolean } {
  const name = showEnum("VkFormat", format);
  return { depth: /_D\d+_/.test(name), stencil: name.includes("_S8_") };
}

class PassReader {
  private readonly info: number;
  private readonly attachments: readonly Attachment[];
  private readonly multiview: number;

  constructor(
    private readonly record: RecordReader,
    span: number,
    private readonly version: Version,
  ) {
    const { Info, Description } = version;
    this.info = record.item(span, Info.words);
    this.attachments = record.array(this.info + Info.pAttachments, Description.words, (at) =>
      this.attachmentAt(at),
    );
    this.multiview = this.link(this.info, Info, "VkRenderPassMultiviewCreateInfo");
  }

  shape(): RenderPassShape {
    const { record, info, multiview } = this;
    const { Info, Sub, Dep } = this.version;
    const Tiles = L.VkRenderPassTileShadingCreateInfoQCOM;
    const tiles = this.link(info, Info, "VkRenderPassTileShadingCreateInfoQCOM");
    const densityMap = this.link(info, Info, "VkRenderPassFragmentDensityMapCreateInfoEXT");
    const correlations =
      "pCorrelatedViewMasks" in Info
        ? info + Info.pCorrelatedViewMasks
        : multiview + L.VkRenderPassMultiviewCreateInfo.pCorrelationMasks;
    const dependencies = record.array(info + Info.pDependencies, Dep.words, (at) => at);
    const selfDependent = new Set(
      dependencies
        .filter((at) => record.u32(at + Dep.srcSubpass) === record.u32(at + Dep.dstSubpass))
        .map((at) => record.u32(at + Dep.srcSubpass)),
    );
    return {
      subpasses: record.array(info + Info.pSubpasses, Sub.words, (at, index) =>
        this.subpassAt(at, index, selfDependent.has(index)),
      ),
      dependencies: dependencies.map((at, index) => this.dependencyAt(at, index)),
      flags: record.u32(info + Info.flags),
      correlatedViewMasks: [...record.copyOfWords(correlations).sort()].filter((mask) => mask > 0),
      densityMap: this.referred(
        densityMap + L.VkRenderPassFragmentDensityMapCreateInfoEXT.fragmentDensityMapAttachment,
      )[0],
      tileShading: record.u32(tiles + Tiles.flags),
      tileApronSize: this.extentAt(tiles + Tiles.tileApronSize),
    };
  }

  /** Where a link of the structure's chain lies. All of one that is missing reads as 0. */
  private link(owner: number, layout: object, type: keyof typeof L): number {
    const offset = (layout as Record<string, number | undefined>)[type];
    return offset === undefined
      ? this.record.absent
      : this.record.item(owner + offset, L[type].words);
  }

  private attachmentAt(at: number): Attachment {
    const { record } = this;
    const { Description } = this.version;
    const external = (type: "VkExternalFormatANDROID" | "VkExternalFormatOHOS"): bigint =>
      record.u64(this.link(at, Description, type) + L[type].externalFormat);
    const externalFormat = external("VkExternalFormatANDROID") || external("VkExternalFormatOHOS");
    const format = record.u32(at + Description.format);
    return {
      format,
      samples: record.u32(at + Description.samples),
      flags: record.u32(at + Description.flags) & ~TRANSFER_FUNCTION_FLAGS,
      ...(format === 0 && externalFormat !== 0n && { externalFormat: hex(externalFormat) }),
    };
  }

  /** The references of both versions are copied alike. */
  private referred(span: number): readonly (Attachment | undefined)[] {
    const { attachment, words } = L.VkAttachmentReference;
    return this.record.array(
      span,
      words,
      (at) => this.attachments[this.record.u32(at + attachment)],
    );
  }

  private extentAt(span: number): string {
    const { width, height, words } = L.VkExtent2D;
    const at = this.record.item(span, words);
    return `${this.record.u32(at + width)}x${this.record.u32(at + height)}`;
  }

  private depthStencilResolveOf(
    subpass: number,
  ): Pick<Subpass, "depthStencilResolve" | "depthResolveMode" | "stencilResolveMode"> {
    const Resolve = L.VkSubpassDescriptionDepthStencilResolve;
    const at = this.link(subpass, this.version.Sub, "VkSubpassDescriptionDepthStencilResolve");
    const [depthStencilResolve] = this.referred(at + Resolve.pDepthStencilResolveAttachment);
    const aspects = depthStencilResolve && aspectsOf(depthStencilResolve);
    return {
      depthStencilResolve,
      depthResolveMode: aspects?.depth ? this.record.u32(at + Resolve.depthResolveMode) : 0,
      stencilResolveMode: aspects?.stencil ? this.record.u32(at + Resolve.stencilResolveMode) : 0,
    };
  }

  private subpassAt(at: number, index: number, dependsOnItself: boolean): Subpass {
    const { record, multiview } = this;
    const { Sub } = this.version;
    const Rate = L.VkFragmentShadingRateAttachmentInfoKHR;
    const rate = this.link(at, Sub, "VkFragmentShadingRateAttachmentInfoKHR");
    const [shadingRate] = this.referred(rate + Rate.pFragmentShadingRateAttachment);
    const Samples = L.VkMultisampledRenderToSingleSampledInfoEXT;
    const samples = this.link(at, Sub, "VkMultisampledRenderToSingleSampledInfoEXT");
    return {
      flags: record.u32(at + Sub.flags),
      bindPoint: record.u32(at + Sub.pipelineBindPoint),
      viewMask: record.u32(
        "viewMask" in Sub
          ? at + Sub.viewMask
          : record.item(multiview + L.VkRenderPassMultiviewCreateInfo.pViewMasks, 1, index),
      ),
      inputs: this.referred(at + Sub.pInputAttachments),
      colors: this.referred(at + Sub.pColorAttachments),
      resolves: this.referred(at + Sub.pResolveAttachments),
      depthStencil: this.referred(at + Sub.pDepthStencilAttachment)[0],
      ...this.depthStencilResolveOf(at),
      shadingRate,
      shadingRateTexelSize:
        shadingRate && this.extentAt(rate + Rate.shadingRateAttachmentTexelSize),
      renderedSamples: record.flag(samples + Samples.multisampledRenderToSingleSampledEnable)
        ? record.u32(samples + Samples.rasterizationSamples)
        : 0,
      dependsOnItself,
    };
  }

  private dependencyAt(at: number, index: number): string {
    const { record, multiview } = this;
    const { Dep } = this.version;
    const barrier = this.link(at, Dep, "VkMemoryBarrier2");
    const more = this.link(at, Dep, "VkMemoryBarrierAccessFlags3KHR");
    const side = (prefix: "src" | "dst"): string => {
      const mask = (member: `${typeof prefix}${"Stage" | "Access"}Mask`): string =>
        hex(
          barrier === record.absent
            ? record.u32(at + Dep[member])
            : record.u64(barrier + L.VkMemoryBarrier2[member]),
        );
      const subpass = record.u32(at + Dep[`${prefix}Subpass`]);
      const name = subpass === EXTERNAL ? "outside" : `subpass ${subpass}`;
      const access3 = record.u64(more + L.VkMemoryBarrierAccessFlags3KHR[`${prefix}AccessMask3`]);
      const access = mask(`${prefix}AccessMask`) + (access3 === 0n ? "" : ` and ${hex(access3)}`);
      return `${name} (stages ${mask(`${prefix}StageMask`)}, access ${access})`;
    };
    const viewOffset =
      record.u32(
        "viewOffset" in Dep
          ? at + Dep.viewOffset
          : record.item(multiview + L.VkRenderPassMultiviewCreateInfo.pViewOffsets, 1, index),
      ) | 0;
    const flags = hex(record.u32(at + Dep.dependencyFlags));
    return `from ${side("src")} to ${side("dst")} with flags ${flags}${viewOffset === 0 ? "" : ` and view offset ${viewOffset}`}`;
  }
}

export const renderPassShape = (
  record: RecordReader,
  span: number,
  isSecond: boolean,
): RenderPassShape => new PassReader(record, span, VERSIONS[isSecond ? 1 : 0]).shape();
