// What the registry cannot say about the handles and addresses in a call's arguments.
// The expressions are C. `$name` is a member or parameter beside the one that the note is on, and
// `i0` and `i1` are the indices in the outer and the inner array.
import { BIND_POINTS } from "../../src/vulkan/bind-points";

export interface Note {
  /** Unless this holds, the member may be garbage and is not read. */
  readonly onlyIf?: string;
  /** A `WireRole`, and what src/bridge/wire-objects.ts says goes with it. */
  readonly role?: string;
  readonly detail?: string;
  readonly slot?: string;
  /** The specification lets it be null, though the registry does not. */
  readonly isOptional?: true;
  /** For an address: the bit of the usage that its buffer needs, where that is certain. */
  readonly usage?: number;
  /** For an address that is not part of a range. Defaults to 1. */
  readonly size?: string;
  /** A statement that names all behind the member. `PLACE` is the place of its elements. */
  readonly instead?: string;
  /** For a handle that the registry leaves unchecked: the end of the command's VUID that says it must be valid. */
  readonly id?: string;
  readonly idIfNull?: string;
}

const Usage = {
  TransferSource: 0,
  TransferDestination: 1,
  Storage: 5,
  Index: 6,
  Vertex: 7,
  Indirect: 8,
  ConditionalRendering: 9,
  ShaderBindingTable: 10,
  TransformFeedback: 11,
  TransformFeedbackCounter: 12,
  BuildInput: 19,
  StructureStorage: 20,
  SamplerDescriptors: 21,
  ResourceDescriptors: 22,
  MicromapInput: 23,
  GraphScratch: 25,
  DescriptorHeap: 28,
  Preprocess: 31,
  Decompression: 32,
  DenseGeometry: 33,
} as const;

const ClusterMode = { ImplicitDestinations: 0, ComputeSizes: 2 } as const;

/** A recording needs none of these once the command has returned. */
export const NEVER_HELD = [
  "VkPipelineLayout",
  "VkDescriptorSetLayout",
  "VkDescriptorUpdateTemplate",
];

const each = (members: string, note: Note): Record<string, Note> =>
  Object.fromEntries(members.split(/\s+/).map((member) => [member, note]));

const queries = (first: string, count = "1"): Note => ({
  role: "ROLE_QUERIES",
  detail: `query_range(${first}, ${count})`,
});
const ifUsage = (bit: number): string => `$usage >> ${bit} & 1 ? ${bit + 1}`;
const PUSH = "(Push){p0, $layout, $set}";
const pushedWrites = (points: string): Note => ({
  instead: `name_pushed_writes(names, ${PUSH}, ${points}, $descriptorWriteCount, $pDescriptorWrites);`,
});
const AT_POINT = "points_named($pipelineBindPoint)";
const AT_STAGES = "points_of_stages($stageFlags)";
/** The addresses of a geometry without primitives are not used. */
const IS_BUILT = "has_primitives(primitives, primitives_stride, i0, i1)";
const geometryData = (andIf = "true"): Note => ({
  onlyIf: `${IS_BUILT} && ${andIf}`,
  usage: Usage.BuildInput,
});

/**
 * By `owner.member`, or where a structure's meaning depends on the command, by `command:member`.
 * An address that the registry leaves unchecked counts only if it has a note.
 */
export const NOTES: Readonly<Record<string, Note | undefined>> = {
  "vkCmdBindPipeline.pipeline": { role: "ROLE_PIPELINE", detail: AT_POINT },
  "vkCmdBindPipelineShaderGroupNV.pipeline": { role: "ROLE_SHADER_GROUP", detail: AT_POINT },
  "vkCmdBindShadersEXT.pShaders": {
    instead: "name_shaders(names, PLACE, $stageCount, $pStages, $pShaders);",
  },
  "vkCmdBindDescriptorSets.pDescriptorSets": {
    role: "ROLE_SET",
    detail: AT_POINT,
    slot: "$firstSet + i0",
  },
  // Null is legal with graphicsPipelineLibrary, as in the first version.
  "VkBindDescriptorSetsInfo.pDescriptorSets": {
    role: "ROLE_SET",
    detail: AT_STAGES,
    slot: "$firstSet + i0",
    isOptional: true,
  },
  "vkCmdPushDescriptorSet.pDescriptorWrites": pushedWrites(AT_POINT),
  "VkPushDescriptorSetInfo.pDescriptorWrites": pushedWrites(AT_STAGES),
  ...each("vkCmdPushDescriptorSetWithTemplate.pData VkPushDescriptorSetWithTemplateInfo.pData", {
    instead: `name_pushed_template(names, ${PUSH}, $descriptorUpdateTemplate, $pData);`,
  }),

  ...each(
    `vkCmdBeginQuery.queryPool vkCmdEndQuery.queryPool vkCmdWriteTimestamp.queryPool
     vkCmdBeginQueryIndexedEXT.queryPool vkCmdEndQueryIndexedEXT.queryPool vkCmdWriteTimestamp2.queryPool`,
    queries("$query"),
  ),
  ...each(
    "vkCmdWriteAccelerationStructuresPropertiesKHR.queryPool vkCmdWriteAccelerationStructuresPropertiesNV.queryPool",
    queries("$firstQuery", "$accelerationStructureCount"),
  ),
  ...each(
    `vkCmdResetQueryPool.queryPool vkCmdCopyQueryPoolResults.queryPool
     vkCmdCopyQueryPoolResultsToMemoryKHR.queryPool`,
    { ...queries("$firstQuery", "$queryCount"), role: "ROLE_IDLE_QUERIES" },
  ),
  "VkVideoInlineQueryInfoKHR.queryPool": queries("$firstQuery", "$queryCount"),
  "vkCmdWriteMicromapsPropertiesEXT.queryPool": queries("$firstQuery", "$micromapCount"),

  "vkCmdBeginTransformFeedbackEXT.pCounterBuffers": {
    id: "counterBufferCount-02607",
    isOptional: true,
  },
  "vkCmdEndTransformFeedbackEXT.pCounterBuffers": {
    id: "counterBufferCount-02608",
    isOptional: true,
  },

  "VkRenderingAttachmentInfo.resolveImageView": {
    onlyIf: "$imageView && $resolveMode",
  },
  "VkRenderingFragmentDensityMapAttachmentInfoEXT.imageView": { isOptional: true },

  "vkCmdBuildAccelerationStructureNV.src": { role: "$update ? ROLE_HELD : ROLE_MENTIONED" },
  "VkGeometryDataNV.triangles": { onlyIf: "geometry_type == VK_GEOMETRY_TYPE_TRIANGLES_KHR" },
  "VkGeometryDataNV.aabbs": { onlyIf: "geometry_type == VK_GEOMETRY_TYPE_AABBS_KHR" },
  "VkAccelerationStructureBuildGeometryInfoKHR.srcAccelerationStructure": {
    onlyIf: "$mode == VK_BUILD_ACCELERATION_STRUCTURE_MODE_UPDATE_KHR",
    id: "srcAccelerationStructure-04629",
    idIfNull: "pInfos-04630",
  },
  "VkAccelerationStructureBuildGeometryInfoKHR.dstAccelerationStructure": {
    id: "dstAccelerationStructure-03800",
    idIfNull: "dstAccelerationStructure-03800",
  },
  "VkMicromapBuildInfoEXT.dstMicromap": { id: "dstMicromap-07463", idIfNull: "dstMicromap-07463" },
  "VkAccelerationStructureBuildGeometryInfoKHR.ppGeometries": { onlyIf: "!$pGeometries" },
  "VkAccelerationStructureBuildGeometryInfoKHR.scratchData": { usage: Usage.Storage },
  ...each(
    `VkAccelerationStructureGeometryTrianglesDataKHR.indexData VkAccelerationStructureGeometrySpheresDataNV.indexData
     VkAccelerationStructureGeometryLinearSweptSpheresDataNV.indexData VkAccelerationStructureTrianglesOpacityMicromapKHR.indexBuffer
     VkAccelerationStructureTrianglesOpacityMicromapEXT.indexBuffer VkAccelerationStructureTrianglesDisplacementMicromapNV.indexBuffer`,
    geometryData("$indexType != VK_INDEX_TYPE_NONE_KHR"),
  ),
  "VkAccelerationStructureTrianglesDisplacementMicromapNV.displacementBiasAndScaleBuffer":
    geometryData("$displacementBiasAndScaleFormat"),
  "VkAccelerationStructureDenseGeometryFormatTrianglesDataAMDX.compressedData": {
    onlyIf: IS_BUILT,
    usage: Usage.DenseGeometry,
  },
  ...each(
    `VkAccelerationStructureGeometryMicromapDataKHR.data VkAccelerationStructureGeometryMicromapDataKHR.triangleArray
     VkClusterAccelerationStructureCommandsInfoNV.srcInfosArray VkClusterAccelerationStructureCommandsInfoNV.srcInfosCount
     VkBuildPartitionedAccelerationStructureInfoNV.srcInfos VkBuildPartitionedAccelerationStructureInfoNV.srcInfosCount`,
    { usage: Usage.BuildInput },
  ),
  ...each(
    "VkClusterAccelerationStructureCommandsInfoNV.scratchData VkBuildPartitionedAccelerationStructureInfoNV.scratchData",
    { usage: Usage.Storage },
  ),
  ...each(
    `VkBuildPartitionedAccelerationStructureInfoNV.srcAccelerationStructureData
     VkBuildPartitionedAccelerationStructureInfoNV.dstAccelerationStructureData`,
    { usage: Usage.StructureStorage },
  ),
  "VkClusterAccelerationStructureCommandsInfoNV.dstImplicitData": {
    onlyIf: `$input.opMode == ${ClusterMode.ImplicitDestinations}`,
    usage: Usage.StructureStorage,
  },
  "VkClusterAccelerationStructureCommandsInfoNV.dstAddressesArray": {
    onlyIf: `$input.opMode != ${ClusterMode.ComputeSizes}`,
  },
  ...each(
    `VkAccelerationStructureGeometryTrianglesDataKHR.vertexData VkAccelerationStructureGeometryTrianglesDataKHR.transformData
     VkAccelerationStructureGeometryAabbsDataKHR.data VkAccelerationStructureGeometryInstancesDataKHR.data
     VkAccelerationStructureGeometrySpheresDataNV.vertexData VkAccelerationStructureGeometrySpheresDataNV.radiusData
     VkAccelerationStructureGeometryLinearSweptSpheresDataNV.vertexData VkAccelerationStructureGeometryLinearSweptSpheresDataNV.radiusData
     VkAccelerationStructureGeometryMotionTrianglesDataNV.vertexData VkAccelerationStructureTrianglesDisplacementMicromapNV.displacementVectorBuffer
     VkAccelerationStructureTrianglesDisplacementMicromapNV.displacedMicromapPrimitiveFlags`,
    geometryData(),
  ),
  ...each(
    `VkCopyAccelerationStructureToMemoryInfoKHR.dst VkCopyMemoryToAccelerationStructureInfoKHR.src
     VkCopyMicromapToMemoryInfoEXT.dst VkCopyMemoryToMicromapInfoEXT.src
     VkConvertCooperativeVectorMatrixInfoNV.srcData VkConvertCooperativeVectorMatrixInfoNV.dstData`,
    {},
  ),
  ...each("VkMicromapBuildInfoEXT.data VkMicromapBuildInfoEXT.triangleArray", {
    usage: Usage.MicromapInput,
  }),
  "VkMicromapBuildInfoEXT.scratchData": { usage: Usage.Storage },

  ...each(
    ["vkCmdTraceRaysKHR", "vkCmdTraceRaysIndirectKHR"]
      .flatMap((command) =>
        ["Raygen", "Miss", "Hit", "Callable"].map(
          (kind) => `${command}.p${kind}ShaderBindingTable`,
        ),
      )
      .join(" "),
    { usage: Usage.ShaderBindingTable },
  ),
  ...each(
    `vkCmdTraceRaysIndirectKHR.indirectDeviceAddress vkCmdTraceRaysIndirect2KHR.indirectDeviceAddress
     vkCmdBuildAccelerationStructuresIndirectKHR.pIndirectDeviceAddresses VkDispatchIndirect2InfoKHR.addressRange
     VkDrawIndirect2InfoKHR.addressRange VkDrawIndirectCount2InfoKHR.addressRange VkDrawIndirectCount2InfoKHR.countAddressRange
     VkCopyMemoryIndirectInfoKHR.copyAddressRange VkCopyMemoryToImageIndirectInfoKHR.copyAddressRange
     vkCmdDrawIndirectByteCount2EXT:addressRange vkCmdDispatchGraphIndirectCountAMDX.countInfo
     VkGeneratedCommandsInfoEXT.sequenceCountAddress vkCmdDispatchGraphIndirectAMDX:infos
     vkCmdDecompressMemoryIndirectCountNV.indirectCommandsAddress vkCmdDecompressMemoryIndirectCountNV.indirectCommandsCountAddress
     vkCmdDecompressMemoryIndirectCountEXT.indirectCommandsAddress vkCmdDecompressMemoryIndirectCountEXT.indirectCommandsCountAddress`,
    { usage: Usage.Indirect },
  ),
  "VkGeneratedCommandsInfoEXT.indirectAddress": {
    usage: Usage.Indirect,
    size: "$indirectAddressSize",
  },
  "VkGeneratedCommandsInfoEXT.preprocessAddress": {
    usage: Usage.Preprocess,
    size: "$preprocessSize",
  },
  ...each(
    `vkCmdDispatchGraphAMDX.scratch vkCmdDispatchGraphIndirectAMDX.scratch vkCmdDispatchGraphIndirectCountAMDX.scratch`,
    { usage: Usage.GraphScratch, size: "$scratchSize" },
  ),
  ...each("VkDeviceMemoryCopyKHR.srcRange vkCmdCopyMemoryToImageKHR:addressRange", {
    usage: Usage.TransferSource,
  }),
  ...each(
    `VkDeviceMemoryCopyKHR.dstRange vkCmdCopyImageToMemoryKHR:addressRange vkCmdFillMemoryKHR.pDstRange
     vkCmdUpdateMemoryKHR.pDstRange vkCmdCopyQueryPoolResultsToMemoryKHR.pDstRange VkMemoryMarkerInfoAMD.dstRange`,
    { usage: Usage.TransferDestination },
  ),
  "VkBindIndexBuffer3InfoKHR.addressRange": { usage: Usage.Index },
  "VkBindVertexBuffer3InfoKHR.addressRange": { usage: Usage.Vertex },
  "VkConditionalRenderingBeginInfo2EXT.addressRange": { usage: Usage.ConditionalRendering },
  "vkCmdBindTransformFeedbackBuffers2EXT:addressRange": { usage: Usage.TransformFeedback },
  ...each(
    "vkCmdBeginTransformFeedback2EXT:addressRange vkCmdEndTransformFeedback2EXT:addressRange",
    { usage: Usage.TransformFeedbackCounter },
  ),
  // A structure in its chain may override `usage`.
  "VkDescriptorBufferBindingInfoEXT.address": {
    slot: `$pNext ? 0 : ${ifUsage(Usage.ResourceDescriptors)} : ${ifUsage(Usage.SamplerDescriptors)} : 0`,
  },
  "VkBindHeapInfoEXT.heapRange": { usage: Usage.DescriptorHeap },
  "VkDecompressMemoryRegionEXT.srcAddress": { usage: Usage.Decompression, size: "$compressedSize" },
  "VkDecompressMemoryRegionEXT.dstAddress": {
    usage: Usage.Decompression,
    size: "$decompressedSize",
  },
};

/** Statements that come before the members of a command or a structure. */
export const OPENINGS: Readonly<Record<string, string | undefined>> = {
  VkGeometryNV: "uint32_t geometry_type = $geometryType;",
  vkCmdBuildAccelerationStructuresKHR:
    "const void *primitives = $ppBuildRangeInfos; size_t primitives_stride = sizeof(VkAccelerationStructureBuildRangeInfoKHR);",
  vkCmdBuildAccelerationStructuresIndirectKHR:
    "const void *primitives = $ppMaxPrimitiveCounts; size_t primitives_stride = sizeof(uint32_t);",
};

/** Commands with their bind points. The first match counts. */
type PointsByCommand = readonly (readonly [commands: RegExp, points: string])[];

/**
 * After these, shaders get their descriptors from somewhere other than bound sets. Binding the
 * descriptor buffers themselves changes nothing yet.
 */
export const UNBINDERS: PointsByCommand = [
  [/^vkCmd(SetDescriptorBufferOffsets|BindDescriptorBufferEmbeddedSamplers)EXT/, AT_POINT],
  [
    /^vkCmdSetDescriptorBufferOffsets2/,
    "points_of_stages($pSetDescriptorBufferOffsetsInfo->stageFlags)",
  ],
  [
    /^vkCmdBindDescriptorBufferEmbeddedSamplers2/,
    "points_of_stages($pBindDescriptorBufferEmbeddedSamplersInfo->stageFlags)",
  ],
  [/^vkCmd(Bind\w+Heap|PushData)/, "ALL_BIND_POINTS"],
];

const point = (name: string): string =>
  String(1 << BIND_POINTS.findIndex((each) => each.name === name));

/** These run the bound shaders. */
export const DRAWS: PointsByCommand = [
  [/^vkCmdDraw/, point("Graphics")],
  [/^vkCmdDispatchGraph/, point("ExecutionGraph")],
  [/^vkCmdDispatch(?!DataGraph)/, point("Compute")],
  [/^vkCmdTraceRays/, point("RayTracing")],
  [/^vkCmdSubpassShading/, point("SubpassShading")],
  [/^vkCmdExecuteGeneratedCommandsNV/, "points_named($pGeneratedCommandsInfo->pipelineBindPoint)"],
  [/^vkCmdExecuteGeneratedCommandsEXT/, "points_of_stages($pGeneratedCommandsInfo->shaderStages)"],
];
