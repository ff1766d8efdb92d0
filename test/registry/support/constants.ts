// Vulkan's numbers, and the ids that cases expect. Written from the specification, not generated.

export const Descriptor = {
  sampler: 0,
  combinedImageSampler: 1,
  sampledImage: 2,
  storageImage: 3,
  uniformTexelBuffer: 4,
  storageTexelBuffer: 5,
  uniformBuffer: 6,
  storageBuffer: 7,
  uniformBufferDynamic: 8,
  storageBufferDynamic: 9,
  inputAttachment: 10,
  inlineUniformBlock: 1000138000,
  accelerationStructure: 1000150000,
  accelerationStructureNV: 1000165000,
  mutable: 1000351000,
  tensor: 1000460000,
};

export const Stage = {
  vertex: 0x1,
  fragment: 0x10,
  compute: 0x20,
  mesh: 0x80,
  raygen: 0x100,
  subpassShading: 0x4000,
  clusterCulling: 0x80000,
  all: 0x7fffffff,
};

export const BindPoint = {
  graphics: 0,
  compute: 1,
  executionGraph: 1000134000,
  rayTracing: 1000165000,
  subpassShading: 1000369003,
  dataGraph: 1000507000,
};

export const Result = {
  notReady: 1,
  incomplete: 5,
  outOfMemory: -1,
  /** See `fill` in test/driver/creation.c for these two. */
  partlyFailed: -13,
  abandoned: -1000012000,
  deferred: 1000268002,
  notDeferred: 1000268003,
  compileRequired: 1000297000,
};

export const DEVICE_ADDRESS_USAGE = 0x20000;

/** What destroying or freeing each type draws while pending work holds it. */
export const IN_USE: Record<string, string> = {
  VkAccelerationStructureKHR: "vkDestroyAccelerationStructureKHR-accelerationStructure-02442",
  VkAccelerationStructureNV: "vkDestroyAccelerationStructureNV-accelerationStructure-03752",
  VkBuffer: "vkDestroyBuffer-buffer-00922",
  VkBufferView: "vkDestroyBufferView-bufferView-00936",
  VkDataGraphPipelineSessionARM: "vkDestroyDataGraphPipelineSessionARM-session-09793",
  VkDescriptorPool: "vkDestroyDescriptorPool-descriptorPool-00303",
  VkDescriptorSet: "vkFreeDescriptorSets-pDescriptorSets-00309",
  VkDeviceMemory: "vkFreeMemory-memory-00677",
  VkEvent: "vkDestroyEvent-event-01145",
  VkFramebuffer: "vkDestroyFramebuffer-framebuffer-00892",
  VkGpaSessionAMD: "vkDestroyGpaSessionAMD-gpaSession-12408",
  VkImage: "vkDestroyImage-image-01000",
  VkImageView: "vkDestroyImageView-imageView-01026",
  VkIndirectCommandsLayoutEXT: "vkDestroyIndirectCommandsLayoutEXT-indirectCommandsLayout-11114",
  VkIndirectCommandsLayoutNV: "vkDestroyIndirectCommandsLayoutNV-indirectCommandsLayout-02938",
  VkIndirectExecutionSetEXT: "vkDestroyIndirectExecutionSetEXT-indirectExecutionSet-11025",
  VkMicromapEXT: "vkDestroyMicromapEXT-micromap-07441",
  VkPipeline: "vkDestroyPipeline-pipeline-00765",
  VkQueryPool: "vkDestroyQueryPool-queryPool-00793",
  VkRenderPass: "vkDestroyRenderPass-renderPass-00873",
  VkSampler: "vkDestroySampler-sampler-01082",
  VkShaderEXT: "vkDestroyShaderEXT-shader-08482",
  VkShaderInstrumentationARM: "vkDestroyShaderInstrumentationARM-instrumentation-12374",
  VkSwapchainKHR: "vkDestroySwapchainKHR-swapchain-01282",
  VkTensorARM: "vkDestroyTensorARM-tensor-09730",
  VkTensorViewARM: "vkDestroyTensorViewARM-tensorView-09750",
  VkVideoSessionKHR: "vkDestroyVideoSessionKHR-videoSession-07192",
  VkVideoSessionParametersKHR: "vkDestroyVideoSessionParametersKHR-videoSessionParameters-07212",
};
export const POOL_RESET_IN_USE = "vkResetDescriptorPool-descriptorPool-00313";
export const SET_UPDATED_IN_USE = "vkUpdateDescriptorSets-None-03047";
export const INVALID_AT_SUBMIT = "vkQueueSubmit-pCommandBuffers-00070";
export const OUTLIVES_DEVICE = "vkDestroyDevice-device-05137";
