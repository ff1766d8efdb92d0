// The numbers of the SPIR-V specification that static use depends on.

export const Op = {
  EntryPoint: 15,
  TypeSampler: 26,
  TypeArray: 28,
  TypeRuntimeArray: 29,
  TypePointer: 32,
  Constant: 43,
  Function: 54,
  FunctionEnd: 56,
  FunctionCall: 57,
  Variable: 59,
  Decorate: 71,
  GroupDecorate: 74,
  UntypedVariableKHR: 4418,
} as const;

export const Decoration = { Binding: 33, DescriptorSet: 34 } as const;

/** UniformConstant, Uniform, StorageBuffer and TileAttachmentQCOM. */
export const DESCRIPTOR_STORAGE_CLASSES: ReadonlySet<number> = new Set([0, 2, 12, 4491]);

/** The VkShaderStageFlagBits value of each execution model. */
export const STAGE_OF_MODEL: ReadonlyMap<number, number> = new Map([
  [0, 0x1], // Vertex
  [1, 0x2], // TessellationControl
  [2, 0x4], // TessellationEvaluation
  [3, 0x8], // Geometry
  [4, 0x10], // Fragment
  [5, 0x20], // GLCompute
  [5267, 0x40], // TaskNV
  [5268, 0x80], // MeshNV
  [5313, 0x100], // RayGenerationKHR
  [5314, 0x1000], // IntersectionKHR
  [5315, 0x200], // AnyHitKHR
  [5316, 0x400], // ClosestHitKHR
  [5317, 0x800], // MissKHR
  [5318, 0x2000], // CallableKHR
  [5364, 0x40], // TaskEXT
  [5365, 0x80], // MeshEXT
]);

/** The first and last of a run of words in an instruction, whose opcode is in word 0. */
export type WordRange = readonly [first: number, last: number];

const only = (word: number): WordRange => [word, word];
const from = (word: number): WordRange => [word, Infinity];

/**
 * The words that are always ids, and may be pointers. Any other word may be a literal that happens
 * to equal a variable's id, so an opcode that is missing here uses nothing. OpExtInst is left out
 * because only debug information gives it a whole descriptor variable.
 */
export const POINTER_WORDS: ReadonlyMap<number, WordRange> = new Map([
  [57, from(4)], // OpFunctionCall
  [59, only(4)], // OpVariable
  [60, only(3)], // OpImageTexelPointer
  [61, only(3)], // OpLoad
  [62, [1, 2]], // OpStore
  [63, [1, 2]], // OpCopyMemory
  [64, [1, 2]], // OpCopyMemorySized
  [65, only(3)], // OpAccessChain
  [66, only(3)], // OpInBoundsAccessChain
  [67, only(3)], // OpPtrAccessChain
  [68, only(3)], // OpArrayLength
  [70, only(3)], // OpInBoundsPtrAccessChain
  [83, only(3)], // OpCopyObject
  [124, only(3)], // OpBitcast
  [169, [4, 5]], // OpSelect
  [227, only(3)], // OpAtomicLoad
  [228, only(1)], // OpAtomicStore
  [229, only(3)], // OpAtomicExchange
  [230, only(3)], // OpAtomicCompareExchange
  [231, only(3)], // OpAtomicCompareExchangeWeak
  [232, only(3)], // OpAtomicIIncrement
  [233, only(3)], // OpAtomicIDecrement
  [234, only(3)], // OpAtomicIAdd
  [235, only(3)], // OpAtomicISub
  [236, only(3)], // OpAtomicSMin
  [237, only(3)], // OpAtomicUMin
  [238, only(3)], // OpAtomicSMax
  [239, only(3)], // OpAtomicUMax
  [240, only(3)], // OpAtomicAnd
  [241, only(3)], // OpAtomicOr
  [242, only(3)], // OpAtomicXor
  [245, from(3)], // OpPhi
  [254, only(1)], // OpReturnValue
  [401, [3, 4]], // OpPtrEqual
  [402, [3, 4]], // OpPtrNotEqual
  [403, [3, 4]], // OpPtrDiff
  [4418, only(5)], // OpUntypedVariableKHR
  [4419, only(4)], // OpUntypedAccessChainKHR
  [4420, only(4)], // OpUntypedInBoundsAccessChainKHR
  [4423, only(4)], // OpUntypedPtrAccessChainKHR
  [4424, only(4)], // OpUntypedInBoundsPtrAccessChainKHR
  [4425, only(4)], // OpUntypedArrayLengthKHR
  [4457, only(3)], // OpCooperativeMatrixLoadKHR
  [4458, only(1)], // OpCooperativeMatrixStoreKHR
  [5126, only(4)], // OpUntypedImageTexelPointerEXT
  [5290, only(1)], // OpCooperativeVectorOuterProductAccumulateNV
  [5291, only(1)], // OpCooperativeVectorReduceSumAccumulateNV
  [5302, only(3)], // OpCooperativeVectorLoadNV
  [5303, only(1)], // OpCooperativeVectorStoreNV
  [5359, only(3)], // OpCooperativeMatrixLoadNV
  [5360, only(1)], // OpCooperativeMatrixStoreNV
  [5367, only(3)], // OpCooperativeMatrixLoadTensorNV
  [5368, only(1)], // OpCooperativeMatrixStoreTensorNV
  [5369, from(5)], // OpCooperativeMatrixPerElementOpNV
  [5398, only(3)], // OpRawAccessChainNV
  [5614, only(3)], // OpAtomicFMinEXT
  [5615, only(3)], // OpAtomicFMaxEXT
  [6035, only(3)], // OpAtomicFAddEXT
]);

/** The word that names the function which an instruction calls. */
export const CALLEE_WORD: ReadonlyMap<number, number> = new Map([
  [Op.FunctionCall, 3],
  [5366, 5], // OpCooperativeMatrixReduceNV
  [5369, 4], // OpCooperativeMatrixPerElementOpNV
]);
