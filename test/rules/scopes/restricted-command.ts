// Commands that an open scope rules out, tile shading, and custom resolves.
import { RESTRICTIONS, type Situation } from "../../../src/vulkan/restrictions";
import { beginFor } from "../../registry/support/in-scope";
import { casesFor, type Case, type Cases } from "../../registry/support/play";
import { Link, type Members } from "../../registry/support/values";
import {
  QueryType,
  beginQuery,
  command,
  continuing,
  dispatch,
  draw,
  end,
  endQuery,
  execute,
  fill,
  lacking,
  legal,
  letThrough,
  mistake,
  primary,
  secondary,
  type Inheritance,
  type Move,
} from "../../registry/scopes/moves";
import {
  FOR_SECONDARIES,
  Flag,
  SELF_DEPENDENT,
  beginPass,
  beginRendering,
  endPass,
  endRendering,
  nextSubpass,
  ofPass,
  ofRendering,
  renderingFor,
  type Pass,
  type Version,
} from "../../registry/scopes/passes";

const Tiles = { off: 0, on: 1, perTile: 3 };
const tiles = (flags: number, pNext?: Members[string]) =>
  new Link("VkRenderPassTileShadingCreateInfoQCOM", { flags, pNext });
const tiledPass = (flags = Tiles.on, version: Version = ""): Pass => ({
  version,
  info: { pNext: tiles(flags) },
});
const withTiles =
  (flags: number, inheritance: Inheritance): Inheritance =>
  (vk) => ({ ...inheritance(vk), pNext: tiles(flags, inheritance(vk).pNext) });

const plain = beginRendering();
const tiled = beginRendering({ pNext: tiles(Tiles.on) });
const beginTiles = command("vkCmdBeginPerTileExecutionQCOM");
const endTiles = command("vkCmdEndPerTileExecutionQCOM");
const beginFeedback = command("vkCmdBeginTransformFeedbackEXT");
const endFeedback = command("vkCmdEndTransformFeedbackEXT");
const resolving = beginRendering({ flags: Flag.customResolve });
const resolve = command("vkCmdBeginCustomResolveEXT");
const barrier = command("vkCmdPipelineBarrier");

const duringQuery = (type: number): Lead => ({
  right: [plain, beginQuery({ type }), endQuery({ type }), beginQuery()],
  wrong: [plain, beginQuery({ type })],
});

/** What goes before the command where it is legal, and where it is not. */
interface Lead {
  right: Move[];
  wrong: Move[];
  device?: (run: Case) => Case;
}

function perTileLead(name: string): Lead {
  const pass = name === "vkCmdEndRenderPass" ? beginPass(tiledPass()) : tiled;
  const begin = name.includes("EndRender") ? undefined : beginFor(name);
  const before = [pass, ...(begin ? [command(begin)] : [])];
  return { right: [...before, beginTiles, endTiles], wrong: [...before, beginTiles] };
}

const LEADS: Record<Situation, (name: string) => Lead> = {
  "transform feedback": () => ({
    right: [plain, beginFeedback, endFeedback],
    wrong: [plain, beginFeedback],
  }),
  "transform feedback query": () => duringQuery(QueryType.stream),
  "primitives generated query": () => duringQuery(QueryType.primitivesGenerated),
  multiview: () => ({ right: [plain], wrong: [beginRendering({ viewMask: 1 })] }),
  "no self-dependency": () => ({ right: [beginPass(SELF_DEPENDENT)], wrong: [beginPass()] }),
  "no rendering of its own": () => ({ right: [resolving], wrong: [beginPass()] }),
  "no custom resolve": () => ({ right: [resolving], wrong: [plain] }),
  suspending: () => ({
    right: [beginRendering({ flags: Flag.customResolve | Flag.resuming })],
    wrong: [beginRendering({ flags: Flag.customResolve | Flag.suspending })],
  }),
  "no tile shading": (name) => ({
    right: name.includes("End") ? [tiled, beginTiles] : [tiled],
    wrong: [plain],
  }),
  "not per tile": () => ({ right: [tiled, beginTiles], wrong: [tiled, beginTiles, endTiles] }),
  "per tile": perTileLead,
  "per tile, without draws": () => ({
    right: [tiled],
    wrong: [tiled, beginTiles],
    device: (run) => lacking("tileShadingPerTileDraw", run),
  }),
  "per tile, without dispatches": () => ({
    right: [],
    wrong: [tiled, beginTiles],
    device: (run) => lacking("tileShadingPerTileDispatch", run),
  }),
};

const EACH: Cases = Object.fromEntries(
  RESTRICTIONS.map(({ command: name, situation, id }) => {
    const { right, wrong, device = (run: Case) => run } = LEADS[situation](name);
    // Without the feature, that one is legal nowhere.
    const last = name.includes("DispatchTile") && right.length === 0 ? dispatch : command(name);
    const short = id.slice("VUID-".length);
    return [
      short,
      device(mistake(short, primary(...right, last), primary(...wrong, command(name)))),
    ];
  }),
);

const DISPATCHES = casesFor(
  { vkCmdDispatch: 0, vkCmdDispatchBase: 0, vkCmdDispatchIndirect: 0 },
  (_, name) => {
    const [id, run] = [`${name}-None-10672`, command(name)];
    return {
      "in a render pass": mistake(
        id,
        primary(beginPass(), endPass, run),
        primary(beginPass(), run),
      ),
      "with tile shading, but not per tile": mistake(
        id,
        primary(tiled, beginTiles, run, draw),
        primary(tiled, beginTiles, endTiles, run),
      ),
      "in a secondary that does not run per tile": mistake(
        id,
        continuing(withTiles(Tiles.perTile, ofRendering()), run),
        continuing(withTiles(Tiles.on, ofRendering()), run),
      ),
      "a forgotten end is one finding": legal(primary(plain, letThrough(run, id), run, fill, end)),
    };
  },
);

const executeId = (number: string) => `vkCmdExecuteCommands-pCommandBuffers-${number}`;
const beginId = (number: string) => `VkCommandBufferBeginInfo-flags-${number}`;
const tiledFor = (flags: number) => renderingFor({ pNext: tiles(flags) });
const runs = (flags: number, ...moves: Move[]) =>
  execute(continuing(withTiles(flags, ofRendering()), ...moves));

/** The shim takes a plain pass without looking at it, so each of these must not pass for one. */
function nearlyPlain(version: Version): Cases {
  const dependencies = (...pairs: number[][]) => ({
    pDependencies: pairs.map(([srcSubpass, dstSubpass]) => ({ srcSubpass, dstSubpass })),
  });
  const OUTSIDE = [0xffffffff, 0];
  const pass = (info: Members) => beginPass({ version, info });
  const views = (...masks: number[]) =>
    pass(
      version
        ? { pSubpasses: masks.map((viewMask) => ({ viewMask })) }
        : {
            pSubpasses: masks.map(() => ({})),
            pNext: new Link("VkRenderPassMultiviewCreateInfo", { pViewMasks: masks }),
          },
    );
  const feedbackId = "vkCmdBeginTransformFeedbackEXT-None-02373";
  const barrierId = "vkCmdPipelineBarrier-None-07889";
  const second = pass({ pSubpasses: [{}, {}], ...dependencies([1, 1]) });
  return {
    "a view mask": mistake(
      feedbackId,
      legal(primary(pass({}), beginFeedback), primary(views(0), beginFeedback)),
      primary(views(3), beginFeedback),
    ),
    "a self-dependency after another": mistake(
      barrierId,
      primary(pass(dependencies(OUTSIDE, [0, 0])), barrier),
      primary(pass(dependencies(OUTSIDE)), barrier),
    ),
    "another subpass's self-dependency": mistake(
      barrierId,
      primary(second, nextSubpass(), barrier),
      primary(second, barrier),
    ),
    "tile shading": mistake(
      "vkCmdBeginPerTileExecutionQCOM-None-10664",
      primary(beginPass(tiledPass(Tiles.on, version)), beginTiles),
      primary(pass({}), beginTiles),
    ),
  };
}

const OTHERS: Cases = {
  "tile shading that is off": mistake(
    "vkCmdBeginPerTileExecutionQCOM-None-10664",
    primary(tiled, beginTiles),
    primary(beginRendering({ pNext: tiles(Tiles.off) }), beginTiles),
  ),
  "per-tile execution is ended twice": mistake(
    "vkCmdEndPerTileExecutionQCOM-None-10666",
    primary(tiled, beginTiles, endTiles, beginTiles, endTiles),
    primary(tiled, beginTiles, endTiles, endTiles),
  ),
  "per-tile execution ends with its pass": mistake(
    "vkCmdDispatch-None-10672",
    primary(tiled, beginTiles, dispatch),
    primary(tiled, beginTiles, command("vkCmdEndRendering2KHR"), tiled, dispatch),
  ),
  "a secondary that switches per-tile execution leaves its parent unjudged": mistake(
    "vkCmdDispatch-None-10672",
    primary(tiledFor(Tiles.on), runs(Tiles.on, beginTiles), dispatch, endTiles, endRendering, end),
    primary(tiledFor(Tiles.on), runs(Tiles.on, beginTiles, endTiles), dispatch),
  ),
  "a secondary without tile shading": mistake(
    executeId("10620"),
    primary(tiledFor(Tiles.on), runs(Tiles.on)),
    primary(tiledFor(Tiles.on), execute(continuing(ofRendering()))),
  ),
  "a secondary with tile shading": mistake(
    executeId("10623"),
    primary(renderingFor(), runs(Tiles.off)),
    primary(renderingFor(), runs(Tiles.on)),
  ),
  "a secondary that does not run per tile": mistake(
    executeId("10621"),
    primary(tiledFor(Tiles.on), beginTiles, runs(Tiles.perTile)),
    primary(tiledFor(Tiles.on), beginTiles, runs(Tiles.on)),
  ),
  "a secondary that runs per tile": mistake(
    executeId("10624"),
    primary(tiledFor(Tiles.on), beginTiles, runs(Tiles.perTile)),
    primary(tiledFor(Tiles.on), runs(Tiles.perTile)),
  ),
  "a secondary omits its render pass's tile shading": mistake(
    beginId("10617"),
    primary(
      beginPass(tiledPass(), FOR_SECONDARIES),
      execute(continuing(withTiles(Tiles.on, ofPass(tiledPass())))),
    ),
    continuing(ofPass(tiledPass())),
  ),
  "a secondary adds tile shading to its render pass": mistake(
    beginId("10618"),
    continuing(withTiles(Tiles.off, ofPass())),
    continuing(withTiles(Tiles.on, ofPass())),
  ),
  "a second custom resolve": mistake(
    "vkCmdBeginCustomResolveEXT-None-11518",
    primary(resolving, resolve, endRendering, resolving, resolve, endRendering, end),
    primary(resolving, resolve, resolve),
  ),
  "attachment locations in inherited rendering": mistake(
    "vkCmdSetRenderingAttachmentLocations-commandBuffer-09511",
    secondary(plain, command("vkCmdSetRenderingAttachmentLocations")),
    continuing(ofRendering(), command("vkCmdSetRenderingAttachmentLocations")),
  ),
  "transform feedback in inherited multiview": mistake(
    "vkCmdBeginTransformFeedbackEXT-None-02373",
    continuing(ofRendering(), beginFeedback),
    continuing(ofRendering({ viewMask: 3 }), beginFeedback),
  ),
  ...casesFor(
    {
      Begin: ["commandBuffer-12375", ["Begin", "End", "Begin"], ["Begin", "Begin"]] as const,
      End: ["commandBuffer-12377", ["Begin", "End"], ["Begin", "End", "End"]] as const,
    },
    ([ending, right, wrong], last) => {
      const name = (verb: string) => `vkCmd${verb}ShaderInstrumentationARM`;
      const record = (verbs: readonly string[]) =>
        primary(...verbs.map((verb) => command(name(verb))));
      return {
        "shader instrumentation twice": mistake(
          `${name(last)}-${ending}`,
          record(right),
          record(wrong),
        ),
      };
    },
  ),
};

export const CALLS = casesFor(
  {
    each: EACH,
    dispatch: DISPATCHES,
    "nearly plain": nearlyPlain(""),
    "nearly plain, version 2": nearlyPlain("2"),
    other: OTHERS,
  },
  (cases) => cases,
);
