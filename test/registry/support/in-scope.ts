// Recording any command where it is legal, for cases that are about something else.
import { RenderingFlag, TileShadingFlag } from "../../../src/vulkan/constants";
import { RECORDED_COMMANDS } from "../../../src/vulkan/registry";
import { usualArguments } from "./arguments";
import type { CommandBuffer } from "./device";
import { make } from "./objects";
import type { CallOptions } from "./script";
import { Link, type Members } from "./values";

const COMMANDS = new Map(RECORDED_COMMANDS.map((command) => [command.name, command]));

/** The commands that begin a scope, and those that end it. The first of each is the usual one. */
const PAIRS = [
  ["BeginRenderPass BeginRenderPass2", "EndRenderPass EndRenderPass2"],
  ["BeginRendering", "EndRendering EndRendering2KHR"],
  ["BeginVideoCodingKHR", "EndVideoCodingKHR"],
  ["BeginQuery", "EndQuery"],
  ["BeginQueryIndexedEXT", "EndQueryIndexedEXT"],
  ["BeginConditionalRenderingEXT BeginConditionalRendering2EXT", "EndConditionalRenderingEXT"],
  [
    "BeginTransformFeedbackEXT BeginTransformFeedback2EXT",
    "EndTransformFeedbackEXT EndTransformFeedback2EXT",
  ],
  ["BeginShaderInstrumentationARM", "EndShaderInstrumentationARM"],
  ["BeginPerTileExecutionQCOM", "EndPerTileExecutionQCOM"],
  ["BeginDebugUtilsLabelEXT", "EndDebugUtilsLabelEXT"],
  ["DebugMarkerBeginEXT", "DebugMarkerEndEXT"],
].map((sides) => sides.map((side) => side.split(" ").map((short) => `vkCmd${short}`)));

const promoted = (name: string) => COMMANDS.get(name)!.promoted;
export const beginFor = (name: string) =>
  PAIRS.find(([, ends]) => ends!.includes(promoted(name)))?.[0]![0];
const endFor = (name: string) =>
  PAIRS.find(([begins]) => begins!.includes(promoted(name)))?.[1]![0];

/** Records a begin or an end. `partner` has the arguments of the other, which may name a query. */
export function recordPartner(buffer: CommandBuffer, name: string, partner: Members = {}): void {
  const { queryPool, query } = partner;
  const given = name.includes("Query")
    ? { queryPool, query }
    : usualArguments(buffer.vk, buffer, name);
  buffer.call(name, given);
}

function inTwoSubpasses(buffer: CommandBuffer, advance: () => void): void {
  const { vk } = buffer;
  const pRenderPassBegin = vk.shared("two subpasses", () => {
    const renderPass = make(vk, "VkRenderPass", { pSubpasses: [{}, {}] });
    return { renderPass, framebuffer: make(vk, "VkFramebuffer", { renderPass }) };
  });
  buffer.call("vkCmdBeginRenderPass", { pRenderPassBegin });
  advance();
  buffer.call("vkCmdEndRenderPass");
}

/** What dynamic rendering must be begun with, if the command needs more than a plain pass. */
function renderingFor(name: string): Members | undefined {
  if (name === "vkCmdBeginCustomResolveEXT") return { flags: RenderingFlag.CustomResolve };
  return /PerTile|DispatchTile/.test(name)
    ? {
        pNext: new Link("VkRenderPassTileShadingCreateInfoQCOM", { flags: TileShadingFlag.Enable }),
      }
    : undefined;
}

/** Opens what the command needs, records it, and closes all that is then open. */
export function inScope(
  buffer: CommandBuffer,
  name: string,
  given: Members = {},
  options: CallOptions = {},
): CommandBuffer {
  const { renderPass, videoCoding } = COMMANDS.get(name)!;
  // A refused command opens and closes nothing.
  const takesEffect = !options.raises?.length || options.allow;
  const record = () => buffer.call(name, given, options);
  if (takesEffect && name.startsWith("vkCmdNextSubpass")) {
    inTwoSubpasses(buffer, record);
    return buffer;
  }
  const partners = takesEffect ? [beginFor(name), endFor(name)] : [];
  const [begin, end] =
    name === "vkCmdDispatchTileQCOM"
      ? ["vkCmdBeginPerTileExecutionQCOM", "vkCmdEndPerTileExecutionQCOM"]
      : partners;
  const needs = begin === undefined ? { renderPass, videoCoding } : COMMANDS.get(begin)!;
  const outer =
    needs.renderPass === "inside"
      ? "vkCmdBeginRendering"
      : needs.videoCoding === "inside" && "vkCmdBeginVideoCodingKHR";
  const pRenderingInfo = renderingFor(name);
  if (pRenderingInfo) buffer.call("vkCmdBeginRendering", { pRenderingInfo });
  else if (outer) recordPartner(buffer, outer);
  if (begin) recordPartner(buffer, begin, given);
  record();
  if (end) recordPartner(buffer, end, given);
  if (outer) recordPartner(buffer, endFor(outer)!);
  return buffer;
}
