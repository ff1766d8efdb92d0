// How two descriptions of a pass differ.
import type { Attachment, RenderPassShape, Subpass } from "../../src/model/api/scopes";
import { hex, showEnum } from "../../src/vulkan/registry";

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

export const showFormat = (format = 0): string => showEnum("VkFormat", format);

function showAttachment(attachment: Attachment | undefined): string {
  if (!attachment) return "unused";
  const { format, samples = 0 } = attachment;
  return `${showFormat(format)} with ${samples} sample${samples === 1 ? "" : "s"}`;
}

function inSubpass(a: Subpass, b: Subpass, index: number, isOnly: boolean): Difference[] {
  const of = `of subpass ${index}`;
  const inList = (role: string, list: "inputs" | "colors" | "resolves"): Difference[] =>
    Array.from({ length: Math.max(a[list].length, b[list].length) }, (_, at) =>
      differ(
        `${role} attachment ${at} ${of}`,
        showAttachment(a[list][at]),
        showAttachment(b[list][at]),
      ),
    ).flat();
  return [
    ...inList("color", "colors"),
    ...differ(
      `the depth and stencil attachment ${of}`,
      showAttachment(a.depthStencil),
      showAttachment(b.depthStencil),
    ),
    ...inList("input", "inputs"),
    // The specification exempts them in a pass with one subpass.
    ...(isOnly ? [] : inList("resolve", "resolves")),
    ...differ(`the view mask ${of}`, a.viewMask, b.viewMask, hex),
    ...differ(`the flags value ${of}`, a.flags, b.flags, hex),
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
  ][0];
}
