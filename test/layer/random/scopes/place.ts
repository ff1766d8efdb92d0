// Where a random recording stands, and which single commands are mistakes there.
import { COPY_IN_PASS, NO_PASS, PASS_LEFT_OPEN, QUERY_LEFT_OPEN } from "../../../setups/scoping";

export interface Pass {
  /** The render pass, or undefined for dynamic rendering. */
  object?: "pass" | "twice";
  subpass: number;
  flags: string;
  takesSecondaries: boolean;
  isInherited: boolean;
}

/** A query or conditional rendering. */
export interface Inner {
  /** A query pool, or "conditional". */
  name: string;
  isInPass: boolean;
}

export interface Recording {
  name: string;
  isSecondary: boolean;
  /** Labels that it has opened and not closed. */
  labels: number;
  /** It has itself suspended a pass, or executed a secondary that did. */
  hasSuspended: boolean;
}

export interface Place {
  buffer: Recording;
  pass?: Pass;
  inner: readonly Inner[];
  /** The pools of the queries that are active in the primary that will execute it. */
  inherited: readonly string[];
}

export const CONDITIONAL = "conditional";
export const QUERY_POOLS = ["seen", "counted"];

export const lastSubpass = ({ object }: Pass): number => (object === "twice" ? 1 : 0);

export const opening = (buffer: string, name: string): string =>
  name === CONDITIONAL ? `begin-conditional ${buffer} x` : `begin-query ${buffer} ${name}`;
export const closing = (buffer: string, name: string): string =>
  name === CONDITIONAL ? `end-conditional ${buffer}` : `end-query ${buffer} ${name}`;

type Mistake = [line: string, ...ids: string[]];

function* inGap({ buffer: { name: c, isSecondary } }: Place): Generator<Mistake> {
  yield [`copy ${c} x y`, "vkCmdCopyBuffer-suspended"];
  yield [`draw ${c}`, NO_PASS, "vkCmdDraw-suspended"];
  yield [`begin-rendering ${c} target.view`, "vkCmdBeginRendering-suspended"];
  if (!isSecondary) yield [`begin-pass ${c} pass frame`, "vkCmdBeginRenderPass-suspended"];
}

function* outside({ buffer: { name: c, isSecondary }, inner }: Place): Generator<Mistake> {
  yield [`draw ${c}`, NO_PASS];
  yield [`end-rendering ${c}`, "vkCmdEndRendering-renderpass"];
  if (!isSecondary) yield [`end-pass ${c}`, "vkCmdEndRenderPass-renderpass"];
  if (inner.some(({ name }) => name === "seen"))
    yield [`reset-queries ${c} seen`, "vkCmdResetQueryPool-None-02841"];
}

function* inside({ buffer: { name: c }, inner }: Place, pass: Pass): Generator<Mistake> {
  yield [`copy ${c} x y`, COPY_IN_PASS];
  if (!pass.object) yield [`barrier ${c}`, "vkCmdPipelineBarrier-None-09553"];
  yield [
    `begin-rendering ${c} target.view`,
    `vkCmdBeginRendering-${pass.isInherited ? "commandBuffer-10914" : "renderpass"}`,
  ];
  const hasQuery = inner.some(({ name, isInPass }) => isInPass && name !== CONDITIONAL);
  const isLast = pass.subpass === lastSubpass(pass);
  if (hasQuery) {
    if (pass.isInherited || !isLast) return;
    yield pass.object
      ? [`end-pass ${c}`, "vkCmdEndRenderPass-None-07004"]
      : [`end-rendering ${c}`, "vkCmdEndRendering-None-06999"];
  } else if (pass.object) {
    yield [`end-rendering ${c}`, "vkCmdEndRendering-None-06161"];
    if (pass.isInherited) return;
    yield isLast
      ? [`next-subpass ${c}`, "vkCmdNextSubpass-None-00909"]
      : [`end-pass ${c}`, "vkCmdEndRenderPass-None-00910"];
  } else if (pass.isInherited)
    yield [`end-rendering ${c}`, "vkCmdEndRendering-commandBuffer-06162"];
}

const INNER_IDS = {
  query: {
    notActive: "vkCmdEndQuery-None-01923",
    twice: "vkCmdBeginQuery-queryPool-01922",
    elsewhere: "vkCmdEndQuery-None-07007",
    leftOpen: QUERY_LEFT_OPEN,
  },
  conditional: {
    notActive: "vkCmdEndConditionalRenderingEXT-None-01985",
    twice: "vkCmdBeginConditionalRenderingEXT-None-01980",
    elsewhere: "vkCmdEndConditionalRenderingEXT-None-01986",
    leftOpen: "vkEndCommandBuffer-None-01978",
  },
};
const idsOf = (name: string) => INNER_IDS[name === CONDITIONAL ? "conditional" : "query"];

function* ofInnerScopes({ buffer: { name: c }, pass, inner }: Place): Generator<Mistake> {
  for (const name of [...QUERY_POOLS, CONDITIONAL]) {
    const active = inner.find((each) => each.name === name);
    const ids = idsOf(name);
    yield active ? [opening(c, name), ids.twice] : [closing(c, name), ids.notActive];
    if (active && pass && !active.isInPass) yield [closing(c, name), ids.elsewhere];
  }
}

function* ofEnds({ buffer, pass, inner }: Place): Generator<Mistake> {
  const { name: c, isSecondary, labels } = buffer;
  const ids = new Set(inner.map(({ name }) => idsOf(name).leftOpen));
  if (pass && !isSecondary) ids.add(PASS_LEFT_OPEN);
  if (isSecondary && labels > 0) ids.add("vkEndCommandBuffer-commandBuffer-01815");
  if (ids.size > 0) yield [`end ${c}`, ...ids];
  if (isSecondary && labels === 0)
    yield [`label ${c} end`, "vkCmdEndDebugUtilsLabelEXT-commandBuffer-01913"];
}

export function mistakesAt(place: Place): string[] {
  const { buffer, pass } = place;
  const misplaced = buffer.hasSuspended
    ? inGap(place)
    : [...(pass ? inside(place, pass) : outside(place)), ...ofInnerScopes(place)];
  return [...misplaced, ...ofEnds(place)].map(([line, ...ids]) => `${line} => ${ids.join(" ")}`);
}
