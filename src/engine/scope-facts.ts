// A recording's scopes without their sites and handles.
import type { InnerState, PassState, ScopesState } from "../model/api/scopes";
import type { TrackedScopes } from "../model/commands/scopes";

export interface ScopeFacts extends ScopesState {
  /** No gate reads these, but what a call does to the scopes depends on them. */
  readonly rest: readonly boolean[];
}

const NO_ATTACHMENTS = { flags: 0, viewMask: 0, colors: [] };

/** Only secondaries are compared with a pass's attachments. So all plain passes look like this. */
export const PLAIN_PASS = {
  shape: {
    subpasses: [{ ...NO_ATTACHMENTS, inputs: [], resolves: [], depthStencil: undefined }],
    dependencies: [],
  },
  rendering: { ...NO_ATTACHMENTS, colorCount: 0, depth: undefined, stencil: undefined },
} satisfies Partial<PassState>;

/** layer/hooks/passes.c leaves the attachments of the same passes out of the digest. */
const isPlain = ({ takesSecondaries, shape, rendering }: PassState): boolean =>
  !takesSecondaries && (shape?.subpasses.length === 1 || rendering?.flags === 0);

export function passState(pass: PassState | undefined): PassState | undefined {
  if (!pass) return undefined;
  const { kind, isInherited, subpass, takesSecondaries } = pass;
  const shown = isPlain(pass) ? PLAIN_PASS : pass;
  const shape = pass.shape && shown.shape;
  const rendering = pass.rendering && shown.rendering;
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
