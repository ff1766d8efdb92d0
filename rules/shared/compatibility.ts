// How two descriptions of a pass differ.
import { wording, type Attachment, type RenderPassShape, type Subpass } from "../../src";

export interface Difference {
  /** Such as "color attachment 1 of subpass 0". */
  readonly what: string;
  readonly first: string;
  readonly second: string;
}

export function differ<T>(
  what: string,
  first: T,
  second: T,
  show: (value: T) => string = String,
): Difference[] {
  return first === second ? [] : [{ what, first: show(first), second: show(second) }];
}

export const showFormat = (format = 0): string => wording.showEnum("VkFormat", format);

function showAttachment(attachment: Attachment | undefined): string {
  if (!attachment) return "unused";
  const { format, samples = 0, flags = 0, externalFormat } = attachment;
  return [
    externalFormat === undefined ? showFormat(format) : `external format ${externalFormat}`,
    ` with ${samples} sample${samples === 1 ? "" : "s"}`,
    flags === 0 ? "" : ` and flags ${wording.hex(flags)}`,
  ].join("");
}

/** What is compared of a pass or a subpass, by its name in a finding. */
type Properties<T> = Record<string, (owner: T) => string | number>;

const OF_SUBPASS: Properties<Subpass> = {
  "the depth and stencil attachment": ({ depthStencil }) => showAttachment(depthStencil),
  "the view mask": ({ viewMask }) => wording.hex(viewMask),
  "the flags value": ({ flags }) => wording.hex(flags),
  "the bind point": ({ bindPoint }) => bindPoint,
  "the shading rate attachment": ({ shadingRate }) => showAttachment(shadingRate),
  "the shading rate's texel size": ({ shadingRateTexelSize }) => shadingRateTexelSize ?? "",
  "the sample count for rendering to single-sampled images": (subpass) => subpass.renderedSamples,
};

const OF_RESOLVE: Properties<Subpass> = {
  "the depth and stencil resolve attachment": ({ depthStencilResolve }) =>
    showAttachment(depthStencilResolve),
  "the depth resolve mode": ({ depthResolveMode }) => wording.hex(depthResolveMode),
  "the stencil resolve mode": ({ stencilResolveMode }) => wording.hex(stencilResolveMode),
};

const OF_PASS: Properties<RenderPassShape> = {
  "the flags value": ({ flags }) => wording.hex(flags),
  "the list of correlated view masks": ({ correlatedViewMasks }) =>
    `[${correlatedViewMasks.map(wording.hex).join(", ")}]`,
  "the fragment density map": ({ densityMap }) => showAttachment(densityMap),
  "the flags value for tile shading": ({ tileShading }) => wording.hex(tileShading),
  "the tile apron": ({ tileApronSize }) => tileApronSize,
};

const inProperties = <T>(properties: Properties<T>, a: T, b: T, of = ""): Difference[] =>
  Object.entries(properties).flatMap(([what, read]) => differ(what + of, read(a), read(b)));

function inSubpass(a: Subpass, b: Subpass, index: number, isOnly: boolean): Difference[] {
  const of = ` of subpass ${index}`;
  const inList = (role: string, list: "inputs" | "colors" | "resolves"): Difference[] =>
    Array.from({ length: Math.max(a[list].length, b[list].length) }, (_, at) =>
      differ(
        `${role} attachment ${at}${of}`,
        showAttachment(a[list][at]),
        showAttachment(b[list][at]),
      ),
    ).flat();
  return [
    ...inList("color", "colors"),
    ...inList("input", "inputs"),
    ...inProperties(OF_SUBPASS, a, b, of),
    // The specification exempts them in a pass with one subpass.
    ...(isOnly ? [] : [...inList("resolve", "resolves"), ...inProperties(OF_RESOLVE, a, b, of)]),
  ];
}

/** Undefined if they are compatible, or either is unknown. */
export function incompatibility(
  a: RenderPassShape | undefined,
  b: RenderPassShape | undefined,
): Difference | undefined {
  if (!a || !b || a === b) return undefined;
  const count = a.subpasses.length;
  // Their order has no meaning.
  const [ours, theirs] = [a.dependencies.toSorted(), b.dependencies.toSorted()];
  return [
    ...differ("the number of subpasses", count, b.subpasses.length),
    ...a.subpasses.flatMap((subpass, index) =>
      inSubpass(subpass, b.subpasses[index] ?? subpass, index, count === 1),
    ),
    ...differ("the number of dependencies", ours.length, theirs.length),
    ...ours.flatMap((dependency, index) => differ("a dependency", dependency, theirs[index])),
    ...inProperties(OF_PASS, a, b),
  ][0];
}
