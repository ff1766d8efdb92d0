import {
  QueryType,
  RenderingFlag,
  TileShadingFlag,
  analysis,
  defineRule,
  registry,
  type InnerState,
  type PassState,
  type ScopesState,
  type Situation,
} from "../../src";
import { hasFlag } from "../shared/preconditions";
import { opening, scopesOf } from "../shared/scopes";

interface Check {
  /** The open scope that makes the situation, if there is one. */
  readonly find: (
    scopes: ScopesState,
    features: ReadonlySet<string>,
  ) => PassState | InnerState | undefined;
  /** Follows that scope's name. */
  readonly because: string;
  readonly help: string;
}

const perTile = (scopes: ScopesState): InnerState | undefined =>
  analysis.innerScope(scopes, "per-tile execution");

const passThat =
  (holds: (pass: PassState, scopes: ScopesState) => boolean): Check["find"] =>
  (scopes) =>
    scopes.pass && holds(scopes.pass, scopes) ? scopes.pass : undefined;

/** Undefined unless this buffer began dynamic rendering. */
const ownFlags = ({ isInherited, rendering }: PassState): number | undefined =>
  isInherited ? undefined : rendering?.flags;

const duringQuery = (type: number, what: string): Check => ({
  find: ({ inner }) =>
    inner.find(({ query, place }) => query?.type === type && place !== "reported"),
  because: `is active, and counts ${what}`,
  help: "end the query before the mesh draw",
});

const perTileWithout = (feature: string): Check => ({
  find: (scopes, features) => (features.has(feature) ? undefined : perTile(scopes)),
  because: `is enabled, and the feature \`${feature}\` is not`,
  help: `enable \`${feature}\` when creating the device, or end per-tile execution first`,
});

const CHECKS: Record<Situation, Check> = {
  "transform feedback": {
    find: (scopes) => analysis.innerScope(scopes, "transform feedback"),
    because: "is active",
    help: "record it before transform feedback begins, or after it has ended",
  },
  "transform feedback query": duringQuery(QueryType.TransformFeedback, "transform feedback"),
  "primitives generated query": duringQuery(QueryType.PrimitivesGenerated, "generated primitives"),
  multiview: {
    find: passThat(
      ({ rendering, shape, subpass }) =>
        ((rendering ?? shape?.subpasses[subpass])?.viewMask ?? 0) > 0,
    ),
    because: "has a view mask",
    help: "capture the vertices in a pass without multiview",
  },
  "no self-dependency": {
    find: passThat(({ shape, subpass }) => shape?.subpasses[subpass]?.dependsOnItself === false),
    because: "has no dependency from this subpass to itself",
    help: "record the barrier outside the pass, or create the pass with such a dependency",
  },
  "no rendering of its own": {
    find: passThat(({ kind, isInherited }) => kind !== "rendering" || isInherited),
    because: "was not begun by vkCmdBeginRendering in this buffer",
    help: "record it into the buffer that calls vkCmdBeginRendering",
  },
  "no custom resolve": {
    find: passThat(
      (pass) =>
        ownFlags(pass) !== undefined && !hasFlag(ownFlags(pass), RenderingFlag.CustomResolve),
    ),
    because: "was begun without VK_RENDERING_CUSTOM_RESOLVE_BIT_EXT",
    help: "begin the pass with that flag",
  },
  suspending: {
    find: passThat((pass) => hasFlag(ownFlags(pass), RenderingFlag.Suspending)),
    because: "was begun with VK_RENDERING_SUSPENDING_BIT",
    help: "resolve in the last part of the pass",
  },
  "no tile shading": {
    // If per-tile execution has begun all the same, that was the mistake.
    find: passThat(
      ({ tileShading }, scopes) =>
        tileShading !== undefined &&
        !hasFlag(tileShading, TileShadingFlag.Enable) &&
        !perTile(scopes),
    ),
    because: "does not enable tile shading",
    help: "enable it for the pass with a VkRenderPassTileShadingCreateInfoQCOM",
  },
  "not per tile": {
    find: passThat((_, scopes) => !perTile(scopes)),
    because: "is not in per-tile execution",
    help: "call vkCmdBeginPerTileExecutionQCOM first",
  },
  "per tile": {
    find: perTile,
    because: "is enabled",
    help: "call vkCmdEndPerTileExecutionQCOM first",
  },
  "per tile, without draws": perTileWithout("tileShadingPerTileDraw"),
  "per tile, without dispatches": perTileWithout("tileShadingPerTileDispatch"),
};

export default defineRule({
  name: "restricted-command",
  ids: registry.RESTRICTIONS.map(({ id }) => id),
  summary: "a command is recorded in a scope that rules it out",
  explanation:
    "Transform feedback rules out binding a pipeline or its own buffers, some queries rule out mesh draws, and per-tile execution rules out queries, clears and waits. Other commands need a certain kind of pass: a barrier, for one, needs a subpass that depends on itself.",
  help: "move the command out of the scope",
  when: {
    vkCmd({ buffer, command, device }) {
      const scopes = scopesOf(buffer);
      return command.restrictions.some(
        ({ situation }) => scopes && CHECKS[situation].find(scopes, device.features),
      );
    },
  },
  vkCmd({ buffer, command, device }, report) {
    const scopes = scopesOf(buffer);
    if (!scopes) return;
    for (const { id, situation } of command.restrictions) {
      const { find, because, help } = CHECKS[situation];
      const found = find(scopes, device.features);
      const scope = found && [scopes.pass, ...scopes.inner].find((open) => open === found);
      if (!scope) continue;
      report({
        id,
        message: `${command.name} is recorded into ${buffer.label}, but ${scope.label} ${because}`,
        related: [opening(scope)],
        help,
        repeats: scope === scopes.pass ? scopes.misplaced.renderpass : undefined,
        oncePer: scope.openedBy,
      });
    }
  },
});
