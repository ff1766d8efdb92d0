// The scopes of a simulated device, whose commands have no arguments: a pass has no attachments and
// takes secondaries, and a query is number 0 of the pool that its command names.
import type { Continuation, ScopeChange } from "../model/api/calls";
import type { PassScope, RegionKind } from "../model/api/scopes";
import type { CallSite, CommandBuffer, DeviceObject } from "../model/api/views";
import { SCOPE_COMMANDS, type PassKind, type ScopeCommandName } from "../vulkan/scope-commands";

export const REGION_COMMANDS: Record<
  string,
  { action: "begin" | "end"; kind: RegionKind } | undefined
> = {
  vkCmdBeginDebugUtilsLabelEXT: { action: "begin", kind: "label" },
  vkCmdEndDebugUtilsLabelEXT: { action: "end", kind: "label" },
  vkCmdDebugMarkerBeginEXT: { action: "begin", kind: "marker" },
  vkCmdDebugMarkerEndEXT: { action: "end", kind: "marker" },
};

const passOf = (kind: PassKind, isInherited: boolean, call: CallSite): PassScope => ({
  kind,
  label: kind === "rendering" ? "dynamic rendering" : "a render pass",
  openedBy: call,
  isInherited,
  subpass: 0,
  takesSecondaries: true,
  tileShading: undefined,
  shape: undefined,
  rendering: undefined,
  subpassOpenedBy: call,
  renderPassCreatedBy: undefined,
  framebuffer: 0n,
  framebufferLabel: "",
});

export const simulatedContinuation = (call: CallSite): Continuation => ({
  pass: passOf("render pass", true, call),
  isRenderPassDead: false,
  isFramebufferDead: false,
  framebufferShape: undefined,
  framebufferPassCreatedBy: undefined,
});

export function simulatedChange(
  command: string,
  { scopes }: CommandBuffer,
  named: DeviceObject | undefined,
  openedBy: CallSite,
): ScopeChange | undefined {
  if (!(command in SCOPE_COMMANDS)) return undefined;
  const name = command as ScopeCommandName;
  const [action, kind] = SCOPE_COMMANDS[name];
  const change = {
    name,
    action,
    kind,
    takesSecondaries: true,
    pass: undefined,
    inner: undefined,
    current: undefined,
  };
  if (kind === "render pass" || kind === "rendering")
    return action === "begin" ? { ...change, pass: passOf(kind, false, openedBy) } : change;
  const slot = kind === "query" ? { pool: named?.handle ?? 0n, number: 0 } : undefined;
  const query = slot && { type: undefined, index: 0, flags: 0, statistics: 0 };
  return {
    ...change,
    inner: { kind, label: kind, openedBy, query, slot },
    current: scopes.inner.find((open) => open.kind === kind && open.slot?.pool === slot?.pool),
  };
}
