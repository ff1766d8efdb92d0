// Passes, conditional rendering, transform feedback, video coding and shader instrumentation.
import { casesFor, type Cases } from "../support/play";
import {
  beginAgain,
  beginQuery,
  beginVideo,
  command,
  continuing,
  draw,
  enabling,
  end,
  endQuery,
  endVideo,
  execute,
  fill,
  lacking,
  legal,
  letThrough,
  mistake,
  primary,
  refused,
  reset,
  secondary,
  setState,
  times,
  type Move,
} from "./moves";
import {
  Contents,
  SELF_DEPENDENT,
  beginPass,
  beginRendering,
  endPass,
  endRendering,
  nextSubpass,
  ofPass,
  ofRendering,
  renderingFor,
  subpasses,
  suspend,
} from "./passes";

const beginFeedback = command("vkCmdBeginTransformFeedbackEXT");
const endFeedback = command("vkCmdEndTransformFeedbackEXT");
const beginCondition = command("vkCmdBeginConditionalRenderingEXT");
const endCondition = command("vkCmdEndConditionalRenderingEXT");
const beginInstrumentation = command("vkCmdBeginShaderInstrumentationARM");
const endInstrumentation = command("vkCmdEndShaderInstrumentationARM");
const [two, three] = [subpasses(2), subpasses(3)];

/** `last` is legal after `before`, `open` and `close`, but not without `close`. */
const leftOpen = (id: string, before: Move[], open: Move, close: Move, last: Move) =>
  mistake(id, primary(...before, open, close, last), primary(...before, open, last), "begun");

const AT_END: Record<string, [id: string, open: Move, close: Move]> = {
  "a render pass": ["commandBuffer-00060", beginPass(), endPass],
  "dynamic rendering": ["commandBuffer-00060", beginRendering(), endRendering],
  "a query": ["commandBuffer-00061", beginQuery(), endQuery()],
  "conditional rendering": ["None-01978", beginCondition, endCondition],
  "video coding": ["None-06991", beginVideo, endVideo],
  "shader instrumentation": ["commandBuffer-12372", beginInstrumentation, endInstrumentation],
};

const PASS_VERSIONS = {
  vkCmdEndRenderPass: ["", "00909", "02349", "00910", "02351", "06170", "07004"],
  vkCmdEndRenderPass2: ["2", "03102", "02350", "03103", "02352", "06171", "07005"],
} as const;

const RENDERING_ENDS = {
  vkCmdEndRendering: ["06161", "06162", "06781", "06999"],
  vkCmdEndRendering2KHR: ["10610", "10611", "10612", "10613"],
} as const;

const BARRIER_FEATURES = [
  "dynamicRenderingLocalRead",
  "shaderTileImageColorReadAccess",
  "shaderTileImageDepthReadAccess",
  "shaderTileImageStencilReadAccess",
] as const;

export const NESTING: Cases = {
  ...casesFor(AT_END, ([id, open, close]) => ({
    "left open at the end": leftOpen(`vkEndCommandBuffer-${id}`, [], open, close, end),
    "cleared by a reset": legal(primary(open, reset, beginAgain, open, close, end)),
    "cleared by a new begin": legal(
      primary(open, letThrough(end, `vkEndCommandBuffer-${id}`), beginAgain, open, close, end),
    ),
    "still open after a refused end": legal(
      primary(open, refused(end, `vkEndCommandBuffer-${id}`), close, end),
    ),
  })),
  ...casesFor(
    PASS_VERSIONS,
    ([version, pastLast, nextFeedback, early, feedback, dynamic, query], name) => {
      const begin = (count: number) => beginPass(subpasses(count), { version });
      const [next, close] = [nextSubpass({ version }), command(name)];
      const nextId = (number: string) => `vkCmdNextSubpass${version}-None-${number}`;
      const endId = (number: string) => `${name}-None-${number}`;
      return {
        "past the only subpass": mistake(
          nextId(pastLast),
          primary(begin(2), next),
          primary(begin(1), next),
        ),
        "past the last subpass": mistake(
          nextId(pastLast),
          primary(begin(3), next, next),
          primary(begin(2), next, next),
        ),
        "ended in the first subpass": mistake(
          endId(early),
          primary(begin(1), close),
          primary(begin(2), close),
        ),
        "ended one subpass early": mistake(
          endId(early),
          primary(begin(3), next, next, close),
          primary(begin(3), next, close),
        ),
        "ends dynamic rendering": mistake(
          endId(dynamic),
          primary(begin(1), close),
          primary(beginRendering(), close),
        ),
        "feedback into the next subpass": leftOpen(
          nextId(nextFeedback),
          [begin(2)],
          beginFeedback,
          endFeedback,
          next,
        ),
        "feedback past the end": leftOpen(
          endId(feedback),
          [begin(1)],
          beginFeedback,
          endFeedback,
          close,
        ),
        "a query past the end": leftOpen(endId(query), [begin(1)], beginQuery(), endQuery(), close),
        "a query around the pass, or begun in it": mistake(
          endId(query),
          primary(beginQuery(), begin(2), next, close, endQuery()),
          primary(begin(2), beginQuery(), next, close),
        ),
      };
    },
  ),
  ...casesFor(RENDERING_ENDS, ([object, inherited, feedback, query], name) => {
    const [begin, close] = [beginRendering(), command(name)];
    return {
      "ends a render pass object": mistake(
        `${name}-None-${object}`,
        primary(begin, close),
        primary(beginPass(), close),
      ),
      "ends an inherited pass": mistake(
        `${name}-commandBuffer-${inherited}`,
        secondary(begin, close),
        continuing(ofRendering(), close),
      ),
      "feedback past the end": leftOpen(
        `${name}-None-${feedback}`,
        [begin],
        beginFeedback,
        endFeedback,
        close,
      ),
      "a query past the end": leftOpen(
        `${name}-None-${query}`,
        [begin],
        beginQuery(),
        endQuery(),
        close,
      ),
      "a query around the pass, or begun in it": mistake(
        `${name}-None-${query}`,
        primary(beginQuery(), begin, close, endQuery()),
        primary(begin, beginQuery(), close),
      ),
    };
  }),
  "a secondary ends inside the pass that it continues": legal(
    continuing(ofPass(), draw, end),
    continuing(ofRendering(), draw, end),
  ),
  "a secondary begins a pass for secondaries without the feature": lacking(
    "nestedCommandBuffer",
    mistake(
      "vkCmdBeginRendering-commandBuffer-06068",
      legal(primary(renderingFor()), secondary(beginRendering())),
      secondary(renderingFor()),
    ),
  ),
  "a secondary begins a pass for secondaries with the feature": legal(secondary(renderingFor())),
  "a continuing secondary begins a pass": mistake(
    "vkCmdBeginRendering-commandBuffer-10914",
    secondary(beginRendering()),
    continuing(ofRendering(), beginRendering()),
  ),

  ...casesFor({ EXT: "EXT", "2EXT": "2EXT" }, (suffix) => {
    const [begin, close] = ["Begin", "End"].map((verb) =>
      command(`vkCmd${verb}TransformFeedback${suffix}`),
    ) as [Move, Move];
    const condition = `vkCmdBeginConditionalRendering${suffix}`;
    return {
      "feedback begun twice": leftOpen(
        `vkCmdBeginTransformFeedback${suffix}-None-02367`,
        [beginRendering()],
        beginFeedback,
        endFeedback,
        begin,
      ),
      "feedback ended twice": mistake(
        `vkCmdEndTransformFeedback${suffix}-None-02375`,
        primary(beginRendering(), begin, close),
        primary(beginRendering(), begin, close, close),
      ),
      "a condition begun twice": leftOpen(
        `${condition}-None-${suffix === "EXT" ? "01980" : "13063"}`,
        [],
        beginCondition,
        endCondition,
        command(condition),
      ),
    };
  }),
  "a condition that is not begun": mistake(
    "vkCmdEndConditionalRenderingEXT-None-01985",
    primary(beginCondition, endCondition),
    primary(endCondition),
  ),
  "a condition from outside ends in a pass": mistake(
    "vkCmdEndConditionalRenderingEXT-None-01986",
    legal(
      primary(beginPass(), beginCondition, endCondition),
      primary(beginCondition, beginPass(), endPass, endCondition),
    ),
    primary(beginCondition, beginPass(), endCondition),
  ),
  ...casesFor(
    {
      "the next subpass": [nextSubpass()],
      "no pass": [nextSubpass(), endPass],
      "the same subpass of another pass": [nextSubpass(), endPass, beginPass(two)],
    },
    (onward) => ({
      "a condition from a subpass ends there": mistake(
        "vkCmdEndConditionalRenderingEXT-None-01987",
        primary(beginPass(two), ...onward, beginCondition, endCondition),
        primary(beginPass(two), beginCondition, ...onward, endCondition),
      ),
    }),
  ),
  "video coding begins during a query": leftOpen(
    "vkCmdBeginVideoCodingKHR-None-07232",
    [],
    beginQuery(),
    endQuery(),
    beginVideo,
  ),
  "video coding ends during a query": leftOpen(
    "vkCmdEndVideoCodingKHR-None-07251",
    [beginVideo],
    beginQuery(),
    endQuery(),
    endVideo,
  ),
  "secondaries during feedback": leftOpen(
    "vkCmdExecuteCommands-None-02286",
    [beginPass({}, { contents: Contents.both })],
    beginFeedback,
    endFeedback,
    execute(continuing(ofPass())),
  ),
  "secondaries during instrumentation": leftOpen(
    "vkCmdExecuteCommands-commandBuffer-12373",
    [],
    beginInstrumentation,
    endInstrumentation,
    execute(secondary()),
  ),

  ...casesFor({ vkCmdPipelineBarrier: 1, vkCmdPipelineBarrier2: 2 }, (_, name) => {
    const [id, barrier] = [`${name}-None-09553`, command(name)];
    return {
      "in dynamic rendering": mistake(
        id,
        primary(beginPass(SELF_DEPENDENT), barrier),
        primary(beginRendering(), barrier),
      ),
      "in inherited dynamic rendering": mistake(
        id,
        continuing(ofPass(SELF_DEPENDENT), draw, barrier),
        continuing(ofRendering(), draw, barrier),
      ),
      ...Object.fromEntries(
        BARRIER_FEATURES.map((feature) => [
          `with ${feature}`,
          enabling(feature, legal(primary(beginRendering(), barrier))),
        ]),
      ),
    };
  }),

  "a draw after the pass names its end": mistake(
    "vkCmdDraw-renderpass",
    primary(beginRendering(), draw),
    primary(beginRendering(), draw, endRendering, draw),
    /ended.*vkCmdEndRendering/,
  ),
  "a draw after a reset": mistake(
    "vkCmdDraw-renderpass",
    primary(beginRendering(), draw),
    primary(beginRendering(), draw, reset, beginAgain, draw),
  ),
  "each refused draw is a finding": legal(
    primary(...times(3, refused(draw, "vkCmdDraw-renderpass")), end),
  ),
  "draws after one that is let through are silent, until a command fits only the real side": legal(
    primary(
      letThrough(draw, "vkCmdDraw-renderpass"),
      draw,
      setState,
      draw,
      fill,
      refused(draw, "vkCmdDraw-renderpass"),
      end,
    ),
  ),
  "a mistake that is let through excuses no other buffer": mistake(
    "vkCmdDraw-renderpass",
    primary(letThrough(draw, "vkCmdDraw-renderpass"), draw, draw),
    primary(draw),
  ),
  "a refused begin opens nothing": legal(
    primary(...suspend, refused(beginPass(three), "vkCmdBeginRenderPass-suspended"), end),
  ),
  "the extra end after a double begin is silent, but not a third": legal(
    primary(
      beginCondition,
      letThrough(beginCondition, "vkCmdBeginConditionalRenderingEXT-None-01980"),
      endCondition,
      endCondition,
      refused(endCondition, "vkCmdEndConditionalRenderingEXT-None-01985"),
      end,
    ),
  ),
  "a query that outlived its pass is not reported again at the end": legal(
    primary(beginPass(), beginQuery(), letThrough(endPass, "vkCmdEndRenderPass-None-07004"), end),
  ),
};
