// How the pass that a secondary was recorded for differs from the one that executes it.
import {
  RenderingFlag,
  TileShadingFlag,
  analysis,
  wording,
  type Attachment,
  type PassState,
  type Rendering,
  type ScopesState,
} from "../../src";
import { differ, incompatibility, showFormat, type Difference } from "../shared/compatibility";
import { hasFlag } from "../shared/preconditions";

/** `first` is the pass's side, and `second` the secondary's. */
export interface Mismatch extends Difference {
  readonly id: string;
}

const id = (ending: string): string => `VUID-vkCmdExecuteCommands-${ending}`;

export const PASS_IDS = {
  subpass: id("pCommandBuffers-06019"),
  renderPass: id("pBeginInfo-06020"),
  noRenderPass: id("pBeginInfo-06025"),
  flags: id("flags-06026"),
  colorCount: id("colorAttachmentCount-06027"),
  viewMask: id("viewMask-06031"),
  lacksTileShading: id("pCommandBuffers-10620"),
  hasTileShading: id("pCommandBuffers-10623"),
  lacksPerTile: id("pCommandBuffers-10621"),
  hasPerTile: id("pCommandBuffers-10624"),
};

export const ATTACHMENT_IDS = {
  color: {
    format: id("imageView-06028"),
    absent: id("imageView-07606"),
    samples: id("pNext-06035"),
  },
  depth: {
    format: id("pDepthAttachment-06029"),
    absent: id("pDepthAttachment-06774"),
    samples: id("pNext-06036"),
  },
  stencil: {
    format: id("pStencilAttachment-06030"),
    absent: id("pStencilAttachment-06775"),
    samples: id("pNext-06037"),
  },
};

const under = (vuid: string, differences: readonly Difference[]): Mismatch[] =>
  differences.map((difference) => ({ id: vuid, ...difference }));

function inAttachment(
  role: keyof typeof ATTACHMENT_IDS,
  name: string,
  actual: Attachment | undefined,
  inherited: Attachment | undefined,
): Mismatch[] {
  const ids = ATTACHMENT_IDS[role];
  const format = showFormat(inherited?.format);
  if (!actual)
    return inherited ? [{ id: ids.absent, what: name, first: "absent", second: format }] : [];
  const haveSamples = actual.samples !== undefined && inherited?.samples !== undefined;
  return [
    ...under(
      ids.format,
      actual.format === undefined ? [] : differ(name, showFormat(actual.format), format),
    ),
    ...under(
      ids.samples,
      haveSamples ? differ(`the sample count of ${name}`, actual.samples, inherited.samples) : [],
    ),
  ];
}

/** The two contents flags say what the executing buffer does, and are nothing to a secondary. */
const sharedFlags = ({ flags }: Rendering): number =>
  flags & ~(RenderingFlag.Secondaries | RenderingFlag.Inline);

const isOnSamples = (mismatch: Mismatch): boolean =>
  Object.values(ATTACHMENT_IDS).some(({ samples }) => samples === mismatch.id);

function inRendering(actual: Rendering, inherited: Rendering): Mismatch[] {
  const colorCount = differ(
    "the number of color attachments",
    actual.colorCount,
    inherited.colorCount,
  );
  const colors = colorCount.length > 0 ? [] : actual.colors;
  const inAttachments = [
    ...colors.flatMap((color, index) =>
      inAttachment("color", `color attachment ${index}`, color, inherited.colors[index]),
    ),
    ...inAttachment("depth", "the depth attachment", actual.depth, inherited.depth),
    ...inAttachment("stencil", "the stencil attachment", actual.stencil, inherited.stencil),
  ];
  // The secondary gives one sample count for all its attachments.
  const firstOnSamples = inAttachments.find(isOnSamples);
  return [
    ...under(
      PASS_IDS.flags,
      differ("the flags value", sharedFlags(actual), sharedFlags(inherited), (flags) =>
        wording.showFlags("VkRenderingFlagBits", flags),
      ),
    ),
    ...under(
      PASS_IDS.viewMask,
      differ("the view mask", actual.viewMask, inherited.viewMask, wording.hex),
    ),
    ...under(PASS_IDS.colorCount, colorCount),
    ...inAttachments.filter((mismatch) => !isOnSamples(mismatch) || mismatch === firstOnSamples),
  ];
}

const KINDS = { rendering: "dynamic rendering", "render pass": "a render pass object" };

function inPass(actual: PassState, inherited: PassState): Mismatch[] {
  // A secondary that describes no pass at all was reported when it was begun.
  if (inherited.kind === "rendering" && !inherited.rendering) return [];
  const kind = differ("the kind of pass", KINDS[actual.kind], KINDS[inherited.kind]);
  if (kind.length > 0)
    return under(actual.kind === "rendering" ? PASS_IDS.noRenderPass : PASS_IDS.renderPass, kind);
  if (actual.kind === "rendering")
    return actual.rendering && inherited.rendering
      ? inRendering(actual.rendering, inherited.rendering)
      : [];
  const difference = incompatibility(actual.shape, inherited.shape);
  return [
    ...under(PASS_IDS.renderPass, difference ? [difference] : []),
    ...under(PASS_IDS.subpass, differ("the subpass", actual.subpass, inherited.subpass)),
  ];
}

function inTileShading(scopes: ScopesState, inherited: PassState): Mismatch[] {
  const tileShading = scopes.pass?.tileShading;
  if (tileShading === undefined || inherited.tileShading === undefined) return [];
  const compare = (what: string, isOn: boolean, flag: number): Difference[] =>
    differ(what, isOn, hasFlag(inherited.tileShading, flag), (on) => (on ? "on" : "off"));
  const hasTiles = hasFlag(tileShading, TileShadingFlag.Enable);
  const isPerTile = analysis.innerScope(scopes, "per-tile execution") !== undefined;
  return [
    ...under(
      hasTiles ? PASS_IDS.lacksTileShading : PASS_IDS.hasTileShading,
      compare("tile shading", hasTiles, TileShadingFlag.Enable),
    ),
    ...under(
      isPerTile ? PASS_IDS.lacksPerTile : PASS_IDS.hasPerTile,
      compare("per-tile execution", isPerTile, TileShadingFlag.PerTile),
    ),
  ];
}

/** `scopes` are those of the executing buffer. */
export const passMismatches = (scopes: ScopesState, inherited: PassState): Mismatch[] =>
  scopes.pass ? [...inPass(scopes.pass, inherited), ...inTileShading(scopes, inherited)] : [];
