import {
  QueryType,
  defineRule,
  wording,
  type CommandBuffer,
  type InnerState,
  type Problem,
  type QueryState,
  type Scopes,
  type ScopesState,
} from "../../src";
import { missingFeature } from "../shared/features";
import { hidesItsRecording } from "../shared/preconditions";
import { opening, scopesOf } from "../shared/scopes";
import { recordedScopesOf, reportEachIdOnce } from "../shared/secondaries";

const id = (ending: string): string => `VUID-vkCmdExecuteCommands-${ending}`;
const FEATURE = id("commandBuffer-00101");
const OTHER_TYPE = id("commandBuffer-07594");
const OCCLUSION = id("commandBuffer-00102");
const FLAGS = id("commandBuffer-00103");
const STATISTICS = id("commandBuffer-00104");
const BEGUN_AGAIN = id("pCommandBuffers-00105");

function activeIn<Inner extends InnerState>(
  scopes: { readonly inner: readonly Inner[] } | undefined,
): Inner[] {
  return scopes?.inner.filter(({ query, place }) => query && place !== "reported") ?? [];
}

const cannotBeInherited = ({ query }: InnerState): boolean =>
  query?.type !== undefined &&
  query.type !== QueryType.Occlusion &&
  query.type !== QueryType.Statistics;

/** Each with words that complete "but the secondary". */
function clashes(
  query: QueryState | undefined,
  recorded: ScopesState | undefined,
): { id: string; reason: string }[] {
  const inherited = recorded?.inheritedQueries;
  if (query?.type === undefined || !recorded || !inherited) return [];
  const isOcclusion = query.type === QueryType.Occlusion;
  const flags = query.flags & ~inherited.queryFlags;
  const statistics = query.statistics & ~inherited.pipelineStatistics;
  return [
    isOcclusion &&
      !inherited.occlusionQueryEnable && {
        id: OCCLUSION,
        reason: "was begun without occlusionQueryEnable",
      },
    isOcclusion &&
      inherited.occlusionQueryEnable &&
      flags !== 0 && {
        id: FLAGS,
        reason: `lacks ${wording.showFlags("VkQueryControlFlagBits", flags)} in its queryFlags`,
      },
    statistics !== 0 && {
      id: STATISTICS,
      reason: `lacks ${wording.showFlags("VkQueryPipelineStatisticFlagBits", statistics)} in its pipelineStatistics`,
    },
    recorded.begunQueryTypes.includes(query.type) && {
      id: BEGUN_AGAIN,
      reason: `begins a ${wording.showEnum("VkQueryType", query.type)} query of its own`,
    },
  ].filter((clash) => clash !== false);
}

function problemsOf(secondary: CommandBuffer, scopes: Scopes): Problem[] {
  const { begunBy } = secondary;
  return activeIn(scopes).flatMap((active) =>
    clashes(active.query, recordedScopesOf(secondary)).map((clash) => ({
      id: clash.id,
      message: `${active.label} is active, but ${secondary.label} ${clash.reason}`,
      related: [opening(active), ...(begunBy ? [{ label: "secondary begun", call: begunBy }] : [])],
      oncePer: active.openedBy,
    })),
  );
}

export default defineRule({
  name: "query-not-inherited",
  ids: [FEATURE, OTHER_TYPE, OCCLUSION, FLAGS, STATISTICS, BEGUN_AGAIN],
  summary: "a secondary is executed during a query that it does not inherit",
  explanation:
    "That takes the inheritedQueries feature, works only for occlusion and pipeline statistics, and must be declared in the secondary's inheritance info.",
  help: "declare the query in the secondary's inheritance info, or end it before vkCmdExecuteCommands",
  when: {
    vkCmdExecuteCommands: ({ buffer, secondary, device }) =>
      activeIn(scopesOf(buffer)).some(
        (active) =>
          !device.features.has("inheritedQueries") ||
          cannotBeInherited(active) ||
          hidesItsRecording(secondary) ||
          clashes(active.query, secondary && recordedScopesOf(secondary)).length > 0,
      ),
  },
  vkCmdExecuteCommands(call, report) {
    const { buffer, device } = call;
    const active = activeIn(scopesOf(buffer));
    const [first] = active;
    const foreign = active.find(cannotBeInherited);
    const during = (label: string): string =>
      `${buffer.label} executes secondaries while ${label} is active`;
    if (first && !device.features.has("inheritedQueries")) {
      const { related = [], help } = missingFeature(
        device,
        "inheritedQueries",
        "end the query first",
      );
      report({
        id: FEATURE,
        message: `${during(first.label)}, but \`inheritedQueries\` is not enabled`,
        related: [opening(first), ...related],
        help,
        oncePer: first.openedBy,
      });
    } else if (foreign) {
      report({
        id: OTHER_TYPE,
        message: `${during(foreign.label)}, and a ${wording.showEnum("VkQueryType", foreign.query?.type ?? 0)} query cannot be inherited`,
        related: [opening(foreign)],
        help: "end the query first",
        oncePer: foreign.openedBy,
      });
    } else reportEachIdOnce(call, problemsOf, report);
  },
});
