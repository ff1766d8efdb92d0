// A recording's scopes without their sites and handles.
import type { InnerState, PassState, ScopesState, Subpass } from "../model/api/scopes";
import type { TrackedScopes } from "../model/commands/scopes";

export interface ScopeFacts extends ScopesState {
  /** No precondition reads these, but what a call does to the scopes depends on them. */
  readonly rest: readonly boolean[];
}

const PLAIN_SUBPASS: Subpass = {
  flags: 0,
  bindPoint: 0,
  viewMask: 0,
  inputs: [],
  colors: [],
  resolves: [],
  depthStencil: undefined,
  depthStencilResolve: undefined,
  depthResolveMode: 0,
  stencilResolveMode: 0,
  shadingRate: undefined,
  shadingRateTexelSize: undefined,
  renderedSamples: 0,
  dependsOnItself: false,
};

/** Only secondaries are compared with a pass's attachments. So all plain passes look like this. */
export const PLAIN_PASS = {
  shape: {
    subpasses: [PLAIN_SUBPASS],
    dependencies: [],
    flags: 0,
    correlatedViewMasks: [],
    densityMap: undefined,
    tileShading: 0,
    tileApronSize: "0x0",
  },
  rendering: {
    flags: 0,
    viewMask: 0,
    colorCount: 0,
    colors: [],
    depth: undefined,
    stencil: undefined,
  },
} satisfies Partial<PassState>;

/** layer/hooks/commands/passes.c leaves no other passes out of the digest. */
function isPlain({ takesSecondaries, tileShading, shape, rendering }: PassState): boolean {
  if (takesSecondaries || tileShading !== 0) return false;
  if (rendering) return rendering.flags === 0 && rendering.viewMask === 0;
  const only = shape?.subpasses.length === 1 ? shape.subpasses[0] : undefined;
  return only?.viewMask === 0 && !only.dependsOnItself;
}

export function passState(pass: PassState | undefined): PassState | undefined {
  if (!pass) return undefined;
  const { kind, isInherited, subpass, takesSecondaries, tileShading } = pass;
  const shown = isPlain(pass) ? PLAIN_PASS : pass;
  const shape = pass.shape && shown.shape;
  const rendering = pass.rendering && shown.rendering;
  return { kind, isInherited, subpass, takesSecondaries, tileShading, shape, rendering };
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
