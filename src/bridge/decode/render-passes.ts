// The two versions of a render pass's description, in one form.
import type { Attachment, RenderPassShape, Subpass } from "../../model/api/scopes";
import { hex } from "../../vulkan/registry";
import { LAYOUT } from "../layout";
import type { RecordReader } from "../record";

const L = LAYOUT;
const EXTERNAL = 0xffffffff;

const VERSIONS = [
  { Info: L.VkRenderPassCreateInfo, Sub: L.VkSubpassDescription, Dep: L.VkSubpassDependency },
  { Info: L.VkRenderPassCreateInfo2, Sub: L.VkSubpassDescription2, Dep: L.VkSubpassDependency2 },
] as const;
type Version = (typeof VERSIONS)[number];

function dependencyAt(record: RecordReader, at: number, { Dep }: Version): string {
  const Barrier = L.VkMemoryBarrier2;
  const hasBarrier = "VkMemoryBarrier2" in Dep && record.count(at + Dep.VkMemoryBarrier2) > 0;
  const side = (prefix: "src" | "dst"): string => {
    const subpass = record.u32(at + Dep[`${prefix}Subpass`]);
    const [stages, access] = (["Stage", "Access"] as const).map((mask) =>
      hasBarrier
        ? record.u64(
            record.item(at + Dep.VkMemoryBarrier2, Barrier.words) + Barrier[`${prefix}${mask}Mask`],
          )
        : record.u32(at + Dep[`${prefix}${mask}Mask`]),
    );
    const name = subpass === EXTERNAL ? "outside" : `subpass ${subpass}`;
    return `${name} (stages ${hex(stages ?? 0)}, access ${hex(access ?? 0)})`;
  };
  return `from ${side("src")} to ${side("dst")} with flags ${hex(record.u32(at + Dep.dependencyFlags))}`;
}

/** The attachment descriptions and references of both versions are copied alike. */
export function renderPassShape(
  record: RecordReader,
  span: number,
  isSecond: boolean,
): RenderPassShape {
  const version = VERSIONS[isSecond ? 1 : 0];
  const { Info, Sub, Dep } = version;
  const { format, samples, words } = L.VkAttachmentDescription;
  const info = record.item(span, Info.words);
  const attachments = record.array(info + Info.pAttachments, words, (at) => ({
    format: record.u32(at + format),
    samples: record.u32(at + samples),
  }));
  const referred = (references: number): readonly (Attachment | undefined)[] =>
    record.array(references, L.VkAttachmentReference.words, (at) => attachments[record.u32(at)]);
  const Multiview = L.VkRenderPassMultiviewCreateInfo;
  const viewMaskOf = (subpass: number, index: number): number => {
    if ("viewMask" in Sub) return record.u32(subpass + Sub.viewMask);
    const link = info + L.VkRenderPassCreateInfo.VkRenderPassMultiviewCreateInfo;
    return record.u32(
      record.item(record.item(link, Multiview.words) + Multiview.pViewMasks, 1, index),
    );
  };
  return {
    subpasses: record.array(info + Info.pSubpasses, Sub.words, (at, index): Subpass => ({
      flags: record.u32(at + Sub.flags),
      viewMask: viewMaskOf(at, index),
      inputs: referred(at + Sub.pInputAttachments),
      colors: referred(at + Sub.pColorAttachments),
      resolves: referred(at + Sub.pResolveAttachments),
      depthStencil: referred(at + Sub.pDepthStencilAttachment)[0],
    })),
    dependencies: record.array(info + Info.pDependencies, Dep.words, (at) =>
      dependencyAt(record, at, version),
    ),
  };
}
