// Whether a command may stand where a recording is, by the registry's attributes.
import type { CommandClass } from "../../vulkan/recorded-command";
import type { InnerKind } from "../../vulkan/scope-commands";
import type { InnerState, PassScope, Placement, QueryState, ScopesState } from "./scopes";

export const PLACEMENTS: readonly Placement[] = ["renderpass", "videocoding", "suspended"];

export const innerScope = <Inner extends InnerState>(
  { inner }: { readonly inner: readonly Inner[] },
  kind: InnerKind,
): Inner | undefined => inner.find((scope) => scope.kind === kind);

/** Whether two scopes of one kind may not be active together. */
export const areAlike = (a: QueryState | undefined, b: QueryState | undefined): boolean =>
  a === b || (a?.type !== undefined && a.type === b?.type && a.index === b.index);

/** Undefined if the command may stand on either side. */
export function fits(
  scopes: ScopesState,
  command: CommandClass,
  placement: Placement,
): boolean | undefined {
  if (!scopes.areKnown) return undefined;
  // Whether vkCmdBeginRendering resumes is in its arguments.
  if (placement === "suspended")
    return command.isAction && command.special !== "rendering" ? !scopes.isSuspended : undefined;
  if (placement === "renderpass" && command.special === "dispatch")
    return innerScope(scopes, "per-tile execution") ? undefined : !scopes.pass;
  const [side, scope] =
    placement === "renderpass"
      ? [command.renderPass, scopes.pass]
      : [command.videoCoding, innerScope(scopes, "video coding")];
  return side === "both" ? undefined : (side === "inside") === (scope !== undefined);
}

/** Whether a secondary names a framebuffer, and the pass that executes it has another. */
export function hasOtherFramebuffer(pass?: PassScope, inherited?: PassScope): boolean {
  const [actual, named] = [pass?.framebuffer ?? 0n, inherited?.framebuffer ?? 0n];
  return actual !== 0n && named !== 0n && actual !== named;
}
