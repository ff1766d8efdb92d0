// Commands that open or close a scope, and what a secondary says of the pass that it continues.
import type { Continuation, ScopeChange } from "../../model/api/calls";
import { innerScope } from "../../model/api/placement";
import type { Attachment, PassScope, Rendering } from "../../model/api/scopes";
import type { TrackedBuffer } from "../../model/commands/objects";
import type { TrackedObject } from "../../model/objects/object";
import { PassDetails } from "../../model/objects/render-passes";
import { RenderingFlag, SubpassContents } from "../../vulkan/constants";
import { objectTypeNamed, type ObjectType } from "../../vulkan/objects";
import { hex } from "../../vulkan/registry";
import { SCOPE_COMMANDS, type InnerKind, type ScopeCommandName } from "../../vulkan/scope-commands";
import { LAYOUT } from "../layout";
import type { Arguments, Decoder } from "./arguments";

const { Attachment: AttachmentLayout, Rendering: RenderingLayout, ScopeCommand: Body } = LAYOUT;
const RENDER_PASS = objectTypeNamed("VkRenderPass");
const FRAMEBUFFER = objectTypeNamed("VkFramebuffer");
const QUERY_POOL = objectTypeNamed("VkQueryPool");

function renderingAt(
  { record, device }: Arguments,
  span: number,
  isInherited: boolean,
): Rendering | undefined {
  if (record.count(span) === 0) return undefined;
  const at = record.item(span, RenderingLayout.words);
  const flags = record.u32(at + RenderingLayout.flags);
  const colorCount = record.u32(at + RenderingLayout.colorCount);
  const ignoresSamples =
    isInherited && colorCount === 0 && device.features.has("variableMultisampleRate");
  const hasOneSampleCount =
    !ignoresSamples &&
    !record.flag(at + RenderingLayout.hasMixedSamples) &&
    !(flags & RenderingFlag.CustomResolve);
  const attachment = (start: number): Attachment | undefined => {
    if (!record.flag(start + AttachmentLayout.isPresent)) return undefined;
    const samples = record.u32(start + AttachmentLayout.samples);
    return {
      format: record.flag(start + AttachmentLayout.isKnown)
        ? record.u32(start + AttachmentLayout.format)
        : undefined,
      samples: hasOneSampleCount && (samples > 0 || isInherited) ? samples : undefined,
    };
  };
  return {
    flags,
    viewMask: record.u32(at + RenderingLayout.viewMask),
    colorCount,
    colors: record.array(at + RenderingLayout.colors, AttachmentLayout.words, attachment),
    depth: attachment(at + RenderingLayout.depth),
    stencil: attachment(at + RenderingLayout.stencil),
  };
}

const labelOf = (object: TrackedObject | undefined, { kind }: ObjectType, handle: bigint): string =>
  object?.label ?? `${kind} ${hex(handle)}`;

function renderingPass(
  { site }: Arguments,
  rendering: Rendering | undefined,
  isInherited: boolean,
): PassScope {
  return {
    kind: "rendering",
    label: "dynamic rendering",
    openedBy: site,
    isInherited,
    subpass: 0,
    takesSecondaries: isInherited || ((rendering?.flags ?? 0) & RenderingFlag.Secondaries) !== 0,
    shape: undefined,
    rendering,
    subpassOpenedBy: site,
    renderPassCreatedBy: undefined,
    framebuffer: 0n,
    framebufferLabel: "",
  };
}

/** `passAt` and `framebufferAt` are where the two handles lie. */
function objectPass(
  args: Arguments,
  passAt: number,
  framebufferAt: number,
  {
    isInherited,
    subpass,
    takesSecondaries,
  }: Pick<PassScope, "isInherited" | "subpass" | "takesSecondaries">,
): PassScope {
  const { record, site } = args;
  const renderPass = args.object(RENDER_PASS.index, passAt);
  const details = renderPass?.detailsAs(PassDetails);
  const framebuffer = record.u64(framebufferAt);
  return {
    kind: "render pass",
    label: labelOf(renderPass, RENDER_PASS, record.u64(passAt)),
    openedBy: site,
    isInherited,
    subpass,
    takesSecondaries,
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

export function continuationAt(args: Arguments, span: number): Continuation | undefined {
  const { record, device } = args;
  if (record.count(span) === 0) return undefined;
  const { renderPass, framebuffer, subpass, rendering, words } = LAYOUT.Continuation;
  const at = record.item(span, words);
  const isDead = (type: ObjectType, handleAt: number): boolean => {
    const key = record.key(handleAt);
    return key !== 0 && !device.objects.get(type.index, key) && !device.mayNotHaveSeen(type, key);
  };
  const pass =
    record.key(at + renderPass) === 0
      ? renderingPass(args, renderingAt(args, at + rendering, true), true)
      : objectPass(args, at + renderPass, at + framebuffer, {
          isInherited: true,
          subpass: record.u32(at + subpass),
          takesSecondaries: true,
        });
  const framebufferPass = args.object(FRAMEBUFFER.index, at + framebuffer)?.detailsAs(PassDetails);
  return {
    pass,
    isRenderPassDead: isDead(RENDER_PASS, at + renderPass),
    isFramebufferDead: isDead(FRAMEBUFFER, at + framebuffer),
    framebufferShape: framebufferPass?.shape,
    framebufferPassCreatedBy: framebufferPass?.createdBy,
  };
}

function innerChange(
  args: Arguments,
  at: number,
  { scopes }: TrackedBuffer,
  kind: InnerKind,
): Pick<ScopeChange, "inner" | "current"> {
  const { record, site: openedBy } = args;
  if (kind !== "query") {
    const inner = { kind, label: kind, openedBy, query: undefined, slot: undefined };
    return { inner, current: innerScope(scopes, kind) };
  }
  const [pool, number] = [record.u64(at + Body.object), record.u32(at + Body.query)];
  const query = {
    type: record.flag(at + Body.isKnown) ? record.u32(at + Body.queryType) : undefined,
    index: record.u32(at + Body.index),
    flags: record.u32(at + Body.flags),
    statistics: record.u32(at + Body.statistics),
  };
  const label = `query ${number} of ${labelOf(args.object(QUERY_POOL.index, at + Body.object), QUERY_POOL, pool)}`;
  return {
    inner: { kind, label, openedBy, query, slot: { pool, number } },
    current: scopes.inner.find(({ slot }) => slot?.pool === pool && slot.number === number),
  };
}

function decoderOf(name: ScopeCommandName): Decoder {
  const [action, kind] = SCOPE_COMMANDS[name];
  return (args, at) => {
    const { record } = args;
    const buffer = args.find(args.device.model.buffers, at + Body.commandBuffer);
    // That it is stale has been reported, as for any other command.
    if (!buffer) return args.call("nothing", {});
    const takesSecondaries = record.u32(at + Body.flags) !== SubpassContents.Inline;
    const isPass = kind === "render pass" || kind === "rendering";
    const { inner, current } = isPass ? NO_INNER : innerChange(args, at, buffer, kind);
    const pass =
      action !== "begin" || !isPass
        ? undefined
        : kind === "rendering"
          ? renderingPass(args, renderingAt(args, at + Body.rendering, false), false)
          : objectPass(args, at + Body.object, at + Body.framebuffer, {
              isInherited: false,
              subpass: 0,
              takesSecondaries,
            });
    return args.call("scopeCommand", {
      buffer,
      name,
      action,
      kind,
      pass,
      takesSecondaries,
      inner,
      current,
    });
  };
}

const NO_INNER = { inner: undefined, current: undefined };

export const SCOPE_DECODERS = Object.fromEntries(
  (Object.keys(SCOPE_COMMANDS) as ScopeCommandName[]).map((name) => [name, decoderOf(name)]),
) as Record<ScopeCommandName, Decoder>;
