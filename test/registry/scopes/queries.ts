// Active queries, and the secondaries that inherit them.
import { casesFor, type Cases } from "../support/play";
import { any, make } from "../support/objects";
import {
  QueryType,
  beginAgain,
  beginQuery,
  beginVideo,
  command,
  draw,
  end,
  endQuery,
  execute,
  inheriting,
  lacking,
  legal,
  mistake,
  poolOf,
  primary,
  reset,
  secondary,
  type Move,
  type Query,
} from "./moves";
import { beginPass, beginRendering, endPass, nextSubpass, subpasses } from "./passes";

const STATISTICS = { type: QueryType.statistics };
const PRECISE = 1;
const stream = (index: number, query = index): Query => ({ type: QueryType.stream, index, query });
const streams = (count: number) => Array.from({ length: count }, (_, index) => stream(index));
const resetStream = (firstQuery: number) =>
  command("vkCmdResetQueryPool", (vk) => ({
    queryPool: poolOf(vk, stream(0)),
    firstQuery,
    queryCount: 1,
  }));
const ALREADY_ACTIVE = "vkCmdBeginQuery-queryPool-01922";
const executeId = (ending: string) => `vkCmdExecuteCommands-${ending}`;
const OCCLUDED = { occlusionQueryEnable: 1 };
const ownQuery = (query: Query) => [
  beginQuery({ ...query, query: 9 }),
  endQuery({ ...query, query: 9 }),
];

const FORMS = {
  plain: { form: {}, suffix: "", twice: "01922", inactive: "01923" },
  indexed: { form: { index: 0 }, suffix: "IndexedEXT", twice: "04753", inactive: "02342" },
};

const RANGE_IDS = {
  vkCmdResetQueryPool: "02841",
  vkCmdCopyQueryPoolResults: "07429",
  vkCmdCopyQueryPoolResultsToMemoryKHR: "13083",
};

export const QUERIES: Cases = {
  ...casesFor(FORMS, ({ form, suffix, twice, inactive }) => {
    const begin = (query: Query = {}) => beginQuery({ ...form, ...query });
    const close = (query: Query = {}) => endQuery({ ...form, ...query });
    const twiceId = `vkCmdBeginQuery${suffix}-queryPool-${twice}`;
    const inactiveId = `vkCmdEndQuery${suffix}-None-${inactive}`;
    const elsewhereId = `vkCmdEndQuery${suffix}-None-07007`;
    const pass = beginPass(subpasses(2));
    return {
      "another pool of the same type": mistake(
        twiceId,
        primary(begin(), begin(STATISTICS)),
        primary(begin(), begin({ pool: "other" })),
        '"other"',
        '"queries"',
      ),
      "another query of the same pool": mistake(
        twiceId,
        primary(begin(), close(), begin({ query: 1 })),
        primary(begin(), begin({ query: 1 })),
      ),
      "the same query again": mistake(
        twiceId,
        primary(begin(), close(), begin()),
        primary(begin(), begin()),
      ),
      "the type that is still active": mistake(
        twiceId,
        primary(begin(), begin(STATISTICS), close(), begin({ query: 1 })),
        primary(begin(), begin(STATISTICS), close(STATISTICS), begin({ query: 1 })),
      ),
      "ends another number": mistake(
        inactiveId,
        primary(begin({ query: 3 }), close({ query: 3 })),
        primary(begin({ query: 3 }), close({ query: 4 })),
        "query 4",
        "query 3",
      ),
      "ends the same number of a like pool": mistake(
        inactiveId,
        primary(begin(), close()),
        primary(begin(), close({ pool: "other" })),
      ),
      "ends twice": mistake(
        inactiveId,
        primary(begin(), close()),
        primary(begin(), close(), close()),
      ),
      "ends after a reset": mistake(
        inactiveId,
        primary(begin(), close()),
        primary(begin(), reset, beginAgain, begin({ query: 1 }), close()),
      ),
      "ends what another buffer began": mistake(
        inactiveId,
        primary(begin(), close()),
        (vk, expected) => {
          primary(begin())(vk);
          primary(close())(vk, expected);
        },
      ),
      "ends in the next subpass": mistake(
        elsewhereId,
        primary(pass, nextSubpass(), begin(), close()),
        primary(pass, begin(), nextSubpass(), close()),
      ),
      "ends in a pass that began after it": mistake(
        elsewhereId,
        primary(beginRendering(), begin(), close()),
        primary(begin(), beginRendering(), close()),
      ),
      "ends the outer of two like queries in a pass": mistake(
        elsewhereId,
        primary(
          beginQuery(stream(1)),
          pass,
          beginQuery(stream(0)),
          close({ type: QueryType.stream }),
        ),
        primary(
          beginQuery(stream(0)),
          pass,
          beginQuery(stream(1)),
          close({ type: QueryType.stream }),
        ),
      ),
    };
  }),
  "a second query in video coding": mistake(
    "vkCmdBeginQuery-None-07127",
    primary(beginVideo, beginQuery(), endQuery(), beginQuery(STATISTICS)),
    primary(beginVideo, beginQuery(), beginQuery(STATISTICS)),
  ),
  // The indexed command may not stand in video coding at all, so that must be let through first.
  "a second, indexed query in video coding"(vk) {
    const misplaced = "vkCmdBeginQueryIndexedEXT-videocoding";
    const indexed = beginQuery(stream(0));
    primary(beginVideo, indexed)(vk, { raises: misplaced, allow: true });
    primary(
      beginVideo,
      beginQuery(),
      indexed,
    )(vk, { raises: [misplaced, "vkCmdBeginQueryIndexedEXT-None-07127"], allow: true });
  },
  "the same index": mistake(
    "vkCmdBeginQueryIndexedEXT-queryPool-04753",
    primary(beginQuery(stream(1)), beginQuery(stream(2))),
    primary(beginQuery(stream(1)), beginQuery(stream(1, 2))),
  ),
  "a plain query has index 0": mistake(
    "vkCmdBeginQuery-queryPool-01922",
    primary(beginQuery(stream(1)), beginQuery({ type: QueryType.stream, query: 5 })),
    primary(beginQuery(stream(0)), beginQuery({ type: QueryType.stream, query: 5 })),
  ),
  "the query that is left in the pass": mistake(
    "vkCmdEndRenderPass-None-07004",
    primary(beginQuery(), beginPass(), beginQuery(STATISTICS), endQuery(STATISTICS), endPass),
    primary(beginQuery(), beginPass(), beginQuery(STATISTICS), endPass),
  ),
  "a pool of another type has the handle of a dead one"(vk) {
    for (const [queryType, raises] of [
      [QueryType.stream, []],
      [QueryType.occlusion, ["vkCmdBeginQuery-queryPool-01922"]],
    ] as const) {
      const buffer = primary(beginQuery())(vk);
      const queryPool = make(vk, "VkQueryPool", { queryType });
      buffer
        .call("vkCmdBeginQuery", { queryPool }, { raises: [...raises] })
        .call("vkResetCommandBuffer");
      vk.destroy(queryPool);
    }
  },
  "twin pools may be of either type"(vk) {
    const twin = make(vk, "VkQueryPool", { queryType: QueryType.occlusion });
    const queryPool = make(vk, "VkQueryPool", { queryType: QueryType.stream }, { twin });
    for (const active of [{}, { type: QueryType.stream }]) {
      const buffer = primary(beginQuery(active))(vk);
      buffer.call("vkCmdBeginQuery", { queryPool }).call("vkCmdEndQuery", { queryPool });
    }
  },

  ...casesFor(RANGE_IDS, (number, name) => {
    const id = `${name}-None-${number}`;
    const range = (firstQuery: number, queryCount: number, pool?: string): Move =>
      command(name, (vk) => ({
        queryPool: poolOf(vk, { pool }),
        firstQuery,
        queryCount,
        ...(name.endsWith("Results") ? { dstBuffer: any(vk, "VkBuffer") } : {}),
        ...(name.includes("ToMemory") ? { pDstRange: {} } : {}),
      }));
    const active = beginQuery({ query: 4 });
    return {
      "up to an active query": mistake(
        id,
        primary(active, range(0, 4)),
        primary(active, range(0, 5)),
        "query 4",
      ),
      "from an active query": mistake(
        id,
        primary(active, range(5, 2)),
        primary(active, range(4, 2)),
      ),
      "an empty range": mistake(id, primary(active, range(4, 0)), primary(active, range(4, 1))),
      "a like pool": mistake(
        id,
        primary(active, range(4, 1, "other")),
        primary(active, range(4, 1)),
      ),
      "the same range before and during the query": mistake(
        id,
        primary(range(4, 1), active, endQuery({ query: 4 }), range(4, 1)),
        primary(range(4, 1), active, range(4, 1)),
      ),
      "the second of two active queries": mistake(
        id,
        primary(beginQuery(STATISTICS), active, endQuery({ query: 4 }), range(4, 1)),
        primary(beginQuery(STATISTICS), active, endQuery(STATISTICS), range(4, 1)),
      ),
    };
  }),

  "one of 16 active queries is left open": mistake(
    "vkEndCommandBuffer-commandBuffer-00061",
    primary(...streams(16).map(beginQuery), ...streams(16).map(endQuery), end),
    primary(...streams(16).map(beginQuery), ...streams(15).map(endQuery), end),
    "query 15",
  ),
  ...casesFor({ 17: 17, 40: 40 }, (count) => {
    const begins = streams(count).map(beginQuery);
    const ends = streams(count).map(endQuery);
    return {
      "active queries draw nothing, in either order": legal(
        (vk) => primary(...begins, ...ends, end)(vk).submit(),
        (vk) => primary(...begins, ...ends.toReversed(), beginPass(), endPass, end)(vk).submit(),
      ),
      "active queries, and the last is left open": mistake(
        "vkEndCommandBuffer-commandBuffer-00061",
        primary(...begins, ...ends, end),
        primary(...begins, ...ends.slice(0, -1), end),
        `query ${count - 1}`,
      ),
      "active queries, and the last is ended twice": mistake(
        "vkCmdEndQueryIndexedEXT-None-02342",
        primary(...begins, ...ends.toReversed()),
        primary(...begins, ends.at(-1)!, ends.at(-1)!),
      ),
      "active queries, and the last is reset": mistake(
        "vkCmdResetQueryPool-None-02841",
        primary(...begins, resetStream(count)),
        primary(...begins, ...ends.slice(0, -1), resetStream(count - 1)),
      ),
      "active queries, and a draw outside a pass": mistake(
        "vkCmdDraw-renderpass",
        primary(...begins, beginPass(), draw),
        primary(...begins, draw),
      ),
      "active queries do not blind the next recording": mistake(
        "vkEndCommandBuffer-commandBuffer-00061",
        primary(...begins, ...ends, end),
        primary(...begins, ...ends, end, beginAgain, beginQuery(), end),
      ),
    };
  }),

  "100 queries without an end hide no later mistake, and may yet be ended"(vk) {
    const queries = Array.from({ length: 100 }, (_, query) => ({ query }));
    const buffer = primary(beginQuery())(vk);
    for (const query of queries.slice(1))
      beginQuery(query)(buffer, { raises: ALREADY_ACTIVE, allow: true });
    draw(buffer, { raises: "vkCmdDraw-renderpass" });
    for (const query of queries) endQuery(query)(buffer);
    endQuery({ query: 3 })(buffer, { raises: "vkCmdEndQuery-None-01923" });
    buffer.end();
  },

  "a secondary during a query, without the feature": lacking(
    "inheritedQueries",
    mistake(
      executeId("commandBuffer-00101"),
      primary(beginQuery(), endQuery(), execute(secondary())),
      primary(beginQuery(), execute(secondary())),
    ),
  ),
  "a secondary that does not inherit occlusion": mistake(
    executeId("commandBuffer-00102"),
    primary(beginQuery(), execute(inheriting(OCCLUDED), inheriting(OCCLUDED))),
    primary(beginQuery(), execute(inheriting(OCCLUDED), secondary())),
    "pCommandBuffers[1]",
  ),
  "a secondary that is not precise": mistake(
    executeId("commandBuffer-00103"),
    legal(
      primary(beginQuery(), execute(inheriting(OCCLUDED))),
      primary(beginQuery(), execute(inheriting({ ...OCCLUDED, queryFlags: PRECISE }))),
      primary(
        beginQuery({ flags: PRECISE }),
        execute(inheriting({ ...OCCLUDED, queryFlags: PRECISE })),
      ),
    ),
    primary(beginQuery({ flags: PRECISE }), execute(inheriting(OCCLUDED))),
  ),
  "a secondary that lacks one statistic": mistake(
    executeId("commandBuffer-00104"),
    legal(
      primary(
        beginQuery({ ...STATISTICS, statistics: 1 }),
        execute(inheriting({ pipelineStatistics: 3 })),
      ),
      primary(
        beginQuery({ ...STATISTICS, statistics: 5 }),
        execute(inheriting({ pipelineStatistics: 7 })),
      ),
    ),
    primary(
      beginQuery({ ...STATISTICS, statistics: 5 }),
      execute(inheriting({ pipelineStatistics: 3 })),
    ),
    "VERTEX_SHADER_INVOCATIONS",
  ),
  "an occlusion pool ignores its statistics": legal(
    primary(beginQuery({ statistics: 0xdddd }), execute(inheriting(OCCLUDED))),
  ),
  "a secondary begins the active type": mistake(
    executeId("pCommandBuffers-00105"),
    primary(beginQuery(), execute(inheriting(OCCLUDED, ...ownQuery(STATISTICS)))),
    primary(beginQuery(), execute(inheriting(OCCLUDED, ...ownQuery({})))),
  ),
  "a nested secondary begins the active type": mistake(
    executeId("pCommandBuffers-00105"),
    primary(
      beginQuery(),
      execute(inheriting(OCCLUDED, execute(inheriting(OCCLUDED, ...ownQuery(STATISTICS))))),
    ),
    primary(
      beginQuery(),
      execute(inheriting(OCCLUDED, execute(inheriting(OCCLUDED, ...ownQuery({}))))),
    ),
  ),
  "a secondary's earlier recording began the active type": legal(
    primary(
      beginQuery(STATISTICS),
      execute((vk) =>
        secondary(
          ...ownQuery(STATISTICS),
          end,
        )(vk).call("vkBeginCommandBuffer", {
          pBeginInfo: { pInheritanceInfo: { pipelineStatistics: 1 } },
        }),
      ),
    ),
  ),
  "a query of a type that cannot be inherited": mistake(
    executeId("commandBuffer-07594"),
    primary(beginQuery(), execute(inheriting(OCCLUDED))),
    primary(beginQuery({ type: QueryType.stream }), execute(inheriting(OCCLUDED))),
  ),
};
