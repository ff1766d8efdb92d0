// The Vulkan values that rules and the model name.

export const PoolFlag = { Transient: 1, ResetCommandBuffer: 2, Protected: 4 } as const;
export const UsageFlag = { OneTimeSubmit: 1, RenderPassContinue: 2, SimultaneousUse: 4 } as const;
export const QueueFlag = {
  Graphics: 1,
  Compute: 2,
  Transfer: 4,
  SparseBinding: 8,
  Protected: 0x10,
  DataGraph: 0x400,
} as const;
export const QueueCreateFlag = { Protected: 1, InternallySynchronised: 4 } as const;
export const QueryControlFlag = { Precise: 1 } as const;
export const QueryResultFlag = { Partial: 8 } as const;
export const DescriptorType = {
  Sampler: 0,
  CombinedImageSampler: 1,
  InlineUniformBlock: 1000138000,
} as const;
export const BindingFlag = {
  UpdateAfterBind: 1,
  UpdateUnusedWhilePending: 2,
  PartiallyBound: 4,
  VariableCount: 8,
} as const;
export const SetLayoutFlag = { Push: 1, PerStage: 0x40 } as const;
export const PipelineFlag = { Library: 0x800, DescriptorBuffer: 0x20000000 } as const;
export const PipelinePart = { PreRasterization: 2, FragmentShader: 4 } as const;
export const DynamicState = { RasterizerDiscard: 1000377001 } as const;
export const ShaderCodeType = { Spirv: 1 } as const;
export const BufferUsage = { DeviceAddress: 0x20000 } as const;
export const ShaderStage = { Fragment: 0x10 } as const;
export const QueryType = {
  Occlusion: 0,
  Statistics: 1,
  TransformFeedback: 1000028004,
  PrimitivesGenerated: 1000382000,
} as const;
export const TileShadingFlag = { Enable: 1, PerTile: 2 } as const;
export const SubpassContents = { Inline: 0 } as const;
export const RenderingFlag = {
  Secondaries: 1,
  Suspending: 2,
  Resuming: 4,
  Inline: 0x10,
  CustomResolve: 0x80,
} as const;
export const Level = { Primary: 0, Secondary: 1 } as const;
export const EngineType = {
  DefaultArm: 0,
  NeuralQcom: 1000629000,
  ComputeQcom: 1000629001,
} as const;
export const PipelineStage = { BottomOfPipe: 0x2000, AllCommands: 0x10000 } as const;
export const FenceFlag = { Signalled: 1 } as const;
export const SemaphoreType = { Timeline: 1 } as const;
export const SemaphoreWaitFlag = { Any: 1 } as const;
export const SubmitFlag = { Protected: 1 } as const;
/** The same bit for fences and semaphores. */
export const ImportFlag = { Temporary: 1 } as const;
export const SyncFdHandleType = { Fence: 8, Semaphore: 16 } as const;
/** A swapchain with one of these never gives its image back, so its presents hold no semaphores. */
export const SHARED_PRESENT_MODES: readonly number[] = [1000111000, 1000111001];
export const Result = {
  Success: 0,
  EventSet: 3,
  Incomplete: 5,
  Suboptimal: 1000001003,
  OperationDeferred: 1000268002,
  OperationNotDeferred: 1000268003,
  CompileRequired: 1000297000,
  OutOfHostMemory: -1,
  OutOfDeviceMemory: -2,
  DeviceLost: -4,
  ValidationFailed: -1000011001,
} as const;
export const ObjectType = {
  Device: 3,
  Queue: 4,
  Semaphore: 5,
  CommandBuffer: 6,
  Fence: 7,
  CommandPool: 25,
  Swapchain: 1000001000,
} as const;
export const StructureType = {
  VkCommandPoolCreateInfo: 39,
  VkCommandBufferAllocateInfo: 40,
  VkCommandBufferInheritanceInfo: 41,
  VkCommandBufferBeginInfo: 42,
  VkDataGraphProcessingEngineCreateInfoARM: 1000507016,
} as const;
