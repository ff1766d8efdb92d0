// Which shaders a new pipeline or shader object runs. What is left out uses no descriptors.
import { noteLimitReached } from "../../../model/basics/limits";
import type { NewObject } from "../../../model/effects/calls";
import type { PipelineLayout } from "../../../model/objects/layouts";
import type { TrackedObject } from "../../../model/objects/object";
import { Code, ShaderSet, type Stage } from "../../../model/objects/shader-sets";
import {
  DynamicState,
  PipelineFlag,
  PipelinePart,
  ShaderCodeType,
  ShaderStage,
} from "../../../vulkan/constants";
import { objectTypeNamed } from "../../../vulkan/objects";
import { LAYOUT } from "../../layout";
import type { RecordReader } from "../../record";
import { Limit } from "../../wire";
import type { Arguments } from "../arguments";

const {
  VkComputePipelineCreateInfo: Compute,
  VkGraphicsPipelineCreateInfo: Graphics,
  VkPipelineDynamicStateCreateInfo: Dynamic,
  VkPipelineShaderStageCreateInfo: StageInfo,
  VkShaderCreateInfoEXT: Shader,
  VkShaderModuleCreateInfo: Module,
} = LAYOUT;
const MODULE = objectTypeNamed("VkShaderModule").index;
const ALL_PARTS = 0xf;

/** What the create infos of all kinds of pipeline have. */
type PipelineInfo = Omit<typeof Compute, "stage"> & { readonly pStages: number };

const INFOS: Readonly<Record<string, PipelineInfo | undefined>> = {
  vkCreateComputePipelines: { ...Compute, pStages: Compute.stage },
  vkCreateGraphicsPipelines: Graphics,
  vkCreateRayTracingPipelinesKHR: LAYOUT.VkRayTracingPipelineCreateInfoKHR,
  vkCreateRayTracingPipelinesNV: LAYOUT.VkRayTracingPipelineCreateInfoNV,
  vkCreateExecutionGraphPipelinesAMDX: LAYOUT.VkExecutionGraphPipelineCreateInfoAMDX,
};

/** For a span to a structure of which one member is copied. It is 0 if there is none. */
const onlyMember = (record: RecordReader, span: number): number => record.u32(record.item(span, 2));

function codeAt(record: RecordReader, span: number): Code {
  if (record.isTooLarge(span))
    noteLimitReached(
      `one call has more than ${Limit.BulkBytes >> 20} MiB of SPIR-V, so the descriptors that the rest uses are not checked`,
    );
  return new Code(record.isBad(span) ? new Uint32Array(0) : record.copyOfWords(span));
}

function entryPointAt(record: RecordReader, span: number): string {
  if (record.count(span) >= Limit.NameBytes)
    noteLimitReached(
      `an entry point's name has ${Limit.NameBytes} bytes or more, so the descriptors that it uses are not checked`,
    );
  return record.text(span);
}

export const moduleAt = (record: RecordReader, infos: number): Code =>
  codeAt(record, record.item(infos, Module.words) + Module.pCode);

function stageAt(args: Arguments, at: number): Stage | never[] {
  const { record } = args;
  const inline = at + StageInfo.VkShaderModuleCreateInfo;
  const code =
    record.key(at + StageInfo.module) === 0 && record.count(inline) > 0
      ? moduleAt(record, inline)
      : args.object(MODULE, at + StageInfo.module)?.detailsAs(Code);
  if (!code) return [];
  const entryPoint = entryPointAt(record, at + StageInfo.pName);
  return { code, entryPoint, stage: record.u32(at + StageInfo.stage) };
}

/** The low half, which has all that matter here. */
function flagsAt(record: RecordReader, at: number, info: PipelineInfo): number {
  const newer = at + info.VkPipelineCreateFlags2CreateInfo;
  return record.count(newer) > 0 ? onlyMember(record, newer) : record.u32(at + info.flags);
}

/** Which of the four parts of a graphics pipeline the structure itself describes. */
function describedParts(record: RecordReader, at: number): number {
  const parts = at + Graphics.VkGraphicsPipelineLibraryCreateInfoEXT;
  if (record.count(parts) > 0) return onlyMember(record, parts);
  const isLibrary = flagsAt(record, at, Graphics) & PipelineFlag.Library;
  const linksOthers = onlyMember(record, at + Graphics.VkPipelineLibraryCreateInfoKHR) > 0;
  return isLibrary || linksOthers ? 0 : ALL_PARTS;
}

function alwaysDiscards(record: RecordReader, at: number): boolean {
  const states = record.item(at + Graphics.pDynamicState, Dynamic.words) + Dynamic.pDynamicStates;
  return (
    onlyMember(record, at + Graphics.pRasterizationState) !== 0 &&
    !record.array(states, 1, (state) => record.u32(state)).includes(DynamicState.RasterizerDiscard)
  );
}

export function pipelineAt(
  args: Arguments,
  infos: number,
  index: number,
  holds: readonly TrackedObject[],
  layout: PipelineLayout | undefined,
): Pick<NewObject, "details" | "requires"> {
  const { record } = args;
  const libraries = holds.flatMap((library) => library.detailsAs(ShaderSet) ?? []);
  const info = INFOS[args.site.command];
  if (!info) return { details: new ShaderSet([], false, libraries), requires: layout?.samplers };
  const at = record.item(infos, info.words, index);
  const parts = info === Graphics ? describedParts(record, at) : ALL_PARTS;
  const hasEarlyStages = (parts & PipelinePart.PreRasterization) !== 0;
  const hasFragmentStage = (parts & PipelinePart.FragmentShader) !== 0;
  // Without a layout its descriptors are in a heap, and with binaries its stages are ignored.
  const usesSets =
    record.key(at + info.layout) !== 0 &&
    !(flagsAt(record, at, info) & PipelineFlag.DescriptorBuffer) &&
    onlyMember(record, at + info.VkPipelineBinaryInfoKHR) === 0;
  const stages = (
    usesSets ? record.array(at + info.pStages, StageInfo.words, (stage) => stage) : []
  )
    .filter((stage) =>
      record.u32(stage + StageInfo.stage) === ShaderStage.Fragment
        ? hasFragmentStage
        : hasEarlyStages,
    )
    .flatMap((stage) => stageAt(args, stage));
  const discards = info === Graphics && hasEarlyStages && alwaysDiscards(record, at);
  // A part without shaders ignores its layout.
  const own = hasEarlyStages || hasFragmentStage ? layout : undefined;
  // No stage stands for execution graphs, so a push that names stages cannot be placed there.
  const push = info === LAYOUT.VkExecutionGraphPipelineCreateInfoAMDX ? undefined : own?.push;
  return { details: new ShaderSet(stages, discards, libraries, push), requires: own?.samplers };
}

export function shaderObjectAt(
  { record }: Arguments,
  infos: number,
  index: number,
  { push }: PipelineLayout,
): ShaderSet {
  const at = record.item(infos, Shader.words, index);
  const usesSets =
    record.u32(at + Shader.codeType) === ShaderCodeType.Spirv &&
    record.flag(at + Shader.setLayoutCount);
  if (!usesSets) return new ShaderSet([], false, []);
  const stage = {
    code: codeAt(record, at + Shader.pCode),
    entryPoint: entryPointAt(record, at + Shader.pName),
    stage: record.u32(at + Shader.stage),
  };
  return new ShaderSet([stage], false, [], push);
}
