// Parts of the rules about scopes.
import type { BufferFacts, CommandBuffer, Related, Scope, Scopes, ScopesState } from "../../src";

/** The scopes of a buffer that is recording, if they can be relied on. For a precondition or a handler. */
export function scopesOf(buffer: CommandBuffer): Scopes | undefined;
export function scopesOf(buffer: BufferFacts | CommandBuffer): ScopesState | undefined;
export function scopesOf({ state, scopes }: BufferFacts | CommandBuffer): ScopesState | undefined {
  return state === "recording" && scopes?.areKnown ? scopes : undefined;
}

/** The one among `ids` that belongs to the command. */
export const idAmong = (ids: readonly string[], command: string): string | undefined =>
  ids.find((id) => id.startsWith(`VUID-${command}-`));

export const vuids = (list: string): string[] => list.split(/\s+/).map((id) => `VUID-${id}`);

export function opening(scope: Scope): Related {
  const isInherited = scope.openedBy.command === "vkBeginCommandBuffer";
  return { label: isInherited ? "inherited" : "begun", call: scope.openedBy, detail: scope.label };
}

/** The end of the last scope of those kinds, if that is remembered. */
export function lastEnd({ closed }: Scopes, isMeant: (scope: Scope) => boolean): Related[] {
  const last = closed.findLast(({ scope }) => isMeant(scope));
  return last ? [{ label: "ended", call: last.closedBy, detail: last.scope.label }] : [];
}
