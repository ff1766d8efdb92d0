// A recording's scopes without their sites and handles.
import type { InnerState, PassState, ScopesState } from "../model/api/scopes";
import type { TrackedScopes } from "../model/commands/scopes";

export interface ScopeFacts extends ScopesState {
  /** No gate reads these, but what a call does to the scopes depends on them. */
  readonly rest: readonly boolean[];
}

export function passState(pass: PassState | undefined): PassState | undefined {
  if (!pass) return undefined;
  const { kind, isInherited, subpass, takesSecondaries, shape, rendering } = pass;
  return { kind, isInherited, subpass, takesSecondaries, shape, rendering };
}

export const innerState = ({ kind, place, query }: InnerState): InnerState => ({
  kind,
  place,
  query,
});

export function scopeFacts(scopes: TrackedScopes): ScopeFacts {
  const { areKnown, isSuspended, misplaced, forgiven, inheritedQueries, begunQueryTypes } = scopes;
  return {
    areKnown,
    pass: passState(scopes.pass),
    inner: scopes.inner.map(innerState),
    isSuspended,
    misplaced: {
      renderpass: misplaced.renderpass !== undefined,
      videocoding: misplaced.videocoding !== undefined,
      suspended: misplaced.suspended !== undefined,
    },
    forgiven,
    continues: passState(scopes.continues),
    inheritedQueries,
    begunQueryTypes,
    rest: [scopes.nestedBy, scopes.isBroken, scopes.resume, scopes.work, scopes.strayResume].map(
      Boolean,
    ),
  };
}
