// Commands that open or close a scope, and the query pools that they name.
import type { ScopeChange } from "../../../model/api/calls";
import { innerScope } from "../../../model/api/placement";
import type { TrackedBuffer } from "../../../model/commands/objects";
import { QueryPoolDetails } from "../../../model/objects/render-passes";
import { QueryType, SubpassContents } from "../../../vulkan/constants";
import { objectTypeNamed } from "../../../vulkan/objects";
import {
  SCOPE_COMMANDS,
  type InnerKind,
  type ScopeCommandName,
} from "../../../vulkan/scope-commands";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import type { Arguments, Decoder } from "../arguments";
import { begunRenderPass, begunRendering, labelOf } from "./passes";

const QUERY_POOL = objectTypeNamed("VkQueryPool");
const NO_INNER = { inner: undefined, current: undefined };

/** The offsets in a command's record, of those parameters that it has. */
type Parameters = { readonly commandBuffer: number } & Readonly<
  Partial<Record<PassParameter | "queryPool" | "query" | "flags" | "index", number>>
>;
type PassParameter = "pRenderPassBegin" | "pRenderingInfo" | "contents" | "pSubpassBeginInfo";

/** For the span of a `VkQueryPoolCreateInfo`. */
export function queryPoolDetails(record: RecordReader, span: number): QueryPoolDetails {
  const { queryType, pipelineStatistics, words } = LAYOUT.VkQueryPoolCreateInfo;
  const at = record.item(span, words);
  const type = record.u32(at + queryType);
  return new QueryPoolDetails(
    type,
    type === QueryType.Statistics ? record.u32(at + pipelineStatistics) : 0,
  );
}

const valueOf = (record: RecordReader, at: number, offset: number | undefined): number =>
  offset === undefined ? 0 : record.u32(at + offset);

function contentsOf(record: RecordReader, at: number, parameters: Parameters): number {
  const { contents, words } = LAYOUT.VkSubpassBeginInfo;
  return parameters.pSubpassBeginInfo === undefined
    ? valueOf(record, at, parameters.contents)
    : record.u32(record.item(at + parameters.pSubpassBeginInfo, words) + contents);
}

function innerChange(
  args: Arguments,
  at: number,
  parameters: Parameters,
  { scopes }: TrackedBuffer,
  kind: InnerKind,
): Pick<ScopeChange, "inner" | "current"> {
  const { record, site: openedBy } = args;
  if (parameters.queryPool === undefined) {
    const inner = { kind, label: kind, openedBy, query: undefined, slot: undefined };
    return { inner, current: innerScope(scopes, kind) };
  }
  const pool = args.object(QUERY_POOL.index, at + parameters.queryPool);
  const details = pool?.detailsAs(QueryPoolDetails);
  const slot = {
    pool: record.u64(at + parameters.queryPool),
    number: valueOf(record, at, parameters.query),
  };
  const query = {
    type: details?.type,
    index: valueOf(record, at, parameters.index),
    flags: valueOf(record, at, parameters.flags),
    statistics: details?.statistics ?? 0,
  };
  const label = `query ${slot.number} of ${labelOf(pool, QUERY_POOL, slot.pool)}`;
  return { inner: { kind, label, openedBy, query, slot }, current: scopes.queryIn(slot) };
}

function decoderOf(name: ScopeCommandName): Decoder {
  const [action, kind] = SCOPE_COMMANDS[name];
  const parameters: Parameters = LAYOUT[name];
  const { commandBuffer, pRenderPassBegin, pRenderingInfo } = parameters;
  return (args, at) => {
    const buffer = args.find(args.device.model.buffers, at + commandBuffer);
    // That it is stale has been reported, as for any other command.
    if (!buffer) return args.call("nothing", {});
    const takesSecondaries = contentsOf(args.record, at, parameters) !== SubpassContents.Inline;
    const isPass = kind === "render pass" || kind === "rendering";
    const { inner, current } = isPass ? NO_INNER : innerChange(args, at, parameters, buffer, kind);
    const pass =
      pRenderingInfo !== undefined
        ? begunRendering(args, at + pRenderingInfo)
        : pRenderPassBegin !== undefined
          ? begunRenderPass(args, at + pRenderPassBegin, takesSecondaries)
          : undefined;
    return args.call("scopeCommand", {
      buffer,
      name,
      action,
      kind,
      pass,
      takesSecondaries,
      inner,
      current,
    });
  };
}

export const SCOPE_DECODERS = Object.fromEntries(
  (Object.keys(SCOPE_COMMANDS) as ScopeCommandName[]).map((name) => [name, decoderOf(name)]),
) as Record<ScopeCommandName, Decoder>;
