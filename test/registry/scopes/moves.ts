// A recording as a list of moves, so that a mistake and its nearest legal use stand side by side.
import { usualArguments } from "../support/arguments";
import {
  Gpu,
  UNIVERSAL,
  type CommandBuffer,
  type Device,
  type DeviceOptions,
} from "../support/device";
import type { Feature } from "../support/features";
import { make } from "../support/objects";
import type { Case } from "../support/play";
import type { CallOptions, Expected } from "../support/script";
import type { Members } from "../support/values";

const FEATURES: Feature[] = [
  "dynamicRendering",
  "inheritedQueries",
  "nestedCommandBuffer",
  "nestedCommandBufferRendering",
  "occlusionQueryPrecise",
  "pipelineStatisticsQuery",
  "tileShadingPerTileDraw",
  "tileShadingPerTileDispatch",
];
export const DEVICE: DeviceOptions = { gpu: Gpu.allInOne, features: FEATURES };

const withFeatures = (features: Feature[], run: Case): Case =>
  Object.assign((vk: Device) => run(vk), { device: { features } });
export const enabling = (feature: Feature, run: Case) => withFeatures([...FEATURES, feature], run);
export const lacking = (feature: Feature, run: Case) =>
  withFeatures(
    FEATURES.filter((other) => !other.startsWith(feature)),
    run,
  );

export type Move = (buffer: CommandBuffer, expected?: CallOptions) => void;
/** Makes a new buffer each time. `expected` is for its last call. */
export type Recording = (vk: Device, expected?: CallOptions) => CommandBuffer;
export type Play = (vk: Device, expected?: CallOptions) => unknown;

export const command =
  (name: string, given?: (vk: Device) => Members): Move =>
  (buffer, expected) =>
    buffer.call(name, given?.(buffer.vk) ?? usualArguments(buffer.vk, buffer, name), expected);

export const end: Move = (buffer, expected) => buffer.end(expected);
export const beginAgain: Move = (buffer) => buffer.begin();
export const reset = command("vkResetCommandBuffer");
export const draw = command("vkCmdDraw");
export const fill = command("vkCmdFillBuffer");
export const dispatch = command("vkCmdDispatch");
export const setState = command("vkCmdSetLineWidth");
export const beginLabel = command("vkCmdBeginDebugUtilsLabelEXT");
export const endLabel = command("vkCmdEndDebugUtilsLabelEXT");
export const beginVideo = command("vkCmdBeginVideoCodingKHR");
export const endVideo = command("vkCmdEndVideoCodingKHR");

/** A mistake on the way, which the callback refuses, or lets through. */
export const refused =
  (move: Move, raises: Expected["raises"]): Move =>
  (buffer) =>
    move(buffer, { raises });
export const letThrough =
  (move: Move, raises: Expected["raises"]): Move =>
  (buffer) =>
    move(buffer, { raises, allow: true });

export const times = (count: number, move: Move): Move[] => Array<Move>(count).fill(move);

export const begunWith =
  (level: "secondary" | undefined, info: (vk: Device) => Members, moves: Move[]): Recording =>
  (vk, expected) => {
    const buffer = vk.allocate(UNIVERSAL, level);
    const all = [command("vkBeginCommandBuffer", () => ({ pBeginInfo: info(vk) })), ...moves];
    all.forEach((move, index) => move(buffer, index === all.length - 1 ? expected : undefined));
    return buffer;
  };

export const CONTINUE = 2;
export type Inheritance = (vk: Device) => Members;

export const primary = (...moves: Move[]) => begunWith(undefined, () => ({}), moves);
export const inheriting = (pInheritanceInfo: Members, ...moves: Move[]) =>
  begunWith("secondary", () => ({ pInheritanceInfo }), moves);
export const secondary = (...moves: Move[]) => inheriting({}, ...moves);
export const continuing = (inheritance: Inheritance, ...moves: Move[]) =>
  begunWith("secondary", (vk) => ({ flags: CONTINUE, pInheritanceInfo: inheritance(vk) }), moves);

/** This and `submit` end the buffers themselves. */
export const execute = (...secondaries: Recording[]): Move =>
  command("vkCmdExecuteCommands", (vk) => ({
    pCommandBuffers: secondaries.map((record) => record(vk).end()),
  }));

export const submit =
  (name: string, ...batches: Recording[][]): Play =>
  (vk, expected) => {
    const pSubmits = batches.map((batch) => {
      const buffers = batch.map((record) => record(vk).end());
      return name === "vkQueueSubmit"
        ? { pCommandBuffers: buffers }
        : { pCommandBufferInfos: buffers.map((commandBuffer) => ({ commandBuffer })) };
    });
    vk.call(name, { queue: vk.queue(), pSubmits }, expected);
  };

export const inTurn =
  (...plays: Play[]): Play =>
  (vk, expected) =>
    plays.forEach((play, index) => play(vk, index === plays.length - 1 ? expected : undefined));

export const legal =
  (...plays: Play[]): Case =>
  (vk) =>
    inTurn(...plays)(vk);

/** The legal use comes first, so that the shim has learnt its steps when it meets the mistake. */
export const mistake =
  (raises: string | string[], right: Play, wrong: Play, ...says: (string | RegExp)[]): Case =>
  (vk) => {
    right(vk);
    right(vk);
    wrong(vk, { raises, says });
  };

export const QueryType = {
  occlusion: 0,
  statistics: 1,
  stream: 1000028004,
  primitivesGenerated: 1000382000,
};

export interface Query {
  type?: number;
  /** Tells pools of one type apart. */
  pool?: string;
  statistics?: number;
  query?: number;
  flags?: number;
  /** With this the indexed commands are used. */
  index?: number;
}

export const poolOf = (
  vk: Device,
  { type = 0, pool = "queries", statistics = type === QueryType.statistics ? 1 : 0 }: Query,
) =>
  vk.shared(`${pool} ${type} ${statistics}`, () =>
    vk.name(make(vk, "VkQueryPool", { queryType: type, pipelineStatistics: statistics }), pool),
  );

function queryCommand(verb: string, given: Query, more: Members): Move {
  const { query, index } = given;
  return command(`vkCmd${verb}Query${index === undefined ? "" : "IndexedEXT"}`, (vk) => ({
    queryPool: poolOf(vk, given),
    query,
    ...more,
    ...(index === undefined ? {} : { index }),
  }));
}

export const beginQuery = (given: Query = {}) =>
  queryCommand("Begin", given, { flags: given.flags });
export const endQuery = (given: Query = {}) => queryCommand("End", given, {});
