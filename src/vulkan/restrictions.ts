// Where a command may not stand, beyond the registry's attributes: the explicit VUIDs that depend on
// nothing but the open scopes and the device's features. rules/scopes/restricted-command.ts judges them.

const each = (commands: string, ending: string): string => commands.replace(/\w+/g, `$&-${ending}`);

const MESH_DRAWS = `DrawMeshTasksNV DrawMeshTasksIndirectNV DrawMeshTasksIndirectCountNV DrawMeshTasksEXT
  DrawMeshTasksIndirectEXT DrawMeshTasksIndirect2EXT DrawMeshTasksIndirectCountEXT
  DrawMeshTasksIndirectCount2EXT DrawClusterHUAWEI DrawClusterIndirectHUAWEI`;
// vkCmdExecuteGeneratedCommandsEXT is left out, since it need not draw.
const DRAWS = `Draw DrawIndexed DrawMultiEXT DrawMultiIndexedEXT DrawIndirect DrawIndirect2KHR
  DrawIndirectCount DrawIndirectCount2KHR DrawIndexedIndirect DrawIndexedIndirect2KHR
  DrawIndexedIndirectCount DrawIndexedIndirectCount2KHR DrawIndirectByteCountEXT
  DrawIndirectByteCount2EXT ExecuteGeneratedCommandsNV ${MESH_DRAWS}`;
const BEGIN_FEEDBACK = "BeginTransformFeedbackEXT BeginTransformFeedback2EXT";

/** By the situation that breaks them. Each VUID lacks its `VUID-vkCmd`. */
const VUIDS = {
  "transform feedback": `BindPipeline-None-02323 ExecuteGeneratedCommandsNV-None-02910
    ${each("BindTransformFeedbackBuffersEXT BindTransformFeedbackBuffers2EXT", "None-02365")}`,
  "transform feedback query": each(MESH_DRAWS, "None-07074"),
  "primitives generated query": each(MESH_DRAWS, "None-07075"),
  multiview: each(BEGIN_FEEDBACK, "None-02373"),
  "no self-dependency": each("PipelineBarrier PipelineBarrier2", "None-07889"),
  "no rendering of its own": `SetRenderingAttachmentLocations-commandBuffer-09511
    SetRenderingInputAttachmentIndices-commandBuffer-09518 BeginCustomResolveEXT-commandBuffer-11517`,
  "no custom resolve": "BeginCustomResolveEXT-None-11519",
  suspending: "BeginCustomResolveEXT-None-11520",
  "no tile shading": "BeginPerTileExecutionQCOM-None-10664 EndPerTileExecutionQCOM-None-10667",
  "not per tile": "DispatchTileQCOM-None-10668",
  "per tile": `ClearAttachments-None-10616 EndRendering-None-10645 EndRenderPass-None-10653
    WaitEvents-None-10655 WaitEvents2-None-10654 WriteTimestamp-None-10640 WriteTimestamp2-None-10639
    DebugMarkerBeginEXT-None-10614 DebugMarkerEndEXT-None-10615 ${each(BEGIN_FEEDBACK, "None-10656")}
    ${each("EndTransformFeedbackEXT EndTransformFeedback2EXT", "None-10657")}
    ${each("BeginQuery BeginQueryIndexedEXT", "None-10681")}
    ${each("EndQuery EndQueryIndexedEXT", "None-10682")}`,
  "per tile, without draws": each(DRAWS, "None-10677"),
  "per tile, without dispatches": each(
    "Dispatch DispatchBase DispatchIndirect DispatchTileQCOM",
    "None-10674",
  ),
};

export type Situation = keyof typeof VUIDS;

export interface Restriction {
  /** By its promoted name. */
  readonly command: string;
  readonly situation: Situation;
  readonly id: string;
}

export const RESTRICTIONS: readonly Restriction[] = Object.entries(VUIDS).flatMap(
  ([situation, list]) =>
    list.split(/\s+/).map((short) => ({
      command: `vkCmd${short.slice(0, short.indexOf("-"))}`,
      situation: situation as Situation,
      id: `VUID-vkCmd${short}`,
    })),
);
