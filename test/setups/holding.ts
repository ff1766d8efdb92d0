// What the scenarios about objects share.

const FEATURES =
  "dynamicRendering,imagelessFramebuffer,inlineUniformBlock,inlineUniformBlockUpdateAfterBind," +
  "nullDescriptor,graphicsPipelineLibrary,conditionalRendering,maintenance4";

/** `c` is the command buffer that scenarios are about. */
export const DEVICE = `
  device d features=${FEATURES}
  queue q
  pool p flags=reset
  allocate p c,other,first named
  allocate p inner level=secondary named
  fence f,g`;

export const IN_USE = {
  memory: "vkFreeMemory-memory-00677",
  buffer: "vkDestroyBuffer-buffer-00922",
  bufferView: "vkDestroyBufferView-bufferView-00936",
  image: "vkDestroyImage-image-01000",
  imageView: "vkDestroyImageView-imageView-01026",
  sampler: "vkDestroySampler-sampler-01082",
  event: "vkDestroyEvent-event-01145",
  queryPool: "vkDestroyQueryPool-queryPool-00793",
  pipeline: "vkDestroyPipeline-pipeline-00765",
  renderPass: "vkDestroyRenderPass-renderPass-00873",
  framebuffer: "vkDestroyFramebuffer-framebuffer-00892",
  descriptorPool: "vkDestroyDescriptorPool-descriptorPool-00303",
  freedSet: "vkFreeDescriptorSets-pDescriptorSets-00309",
  resetPool: "vkResetDescriptorPool-descriptorPool-00313",
  updatedSet: "vkUpdateDescriptorSets-None-03047",
};

export const NOT_EXECUTABLE = "vkQueueSubmit-pCommandBuffers-00070";
export const SPOILT_SECONDARY = `${NOT_EXECUTABLE} vkQueueSubmit-pCommandBuffers-00072`;
export const CANNOT_END = "vkEndCommandBuffer-commandBuffer-00059";
export const UNUSABLE = "vkCmdDispatch-None-08114";

export const recording = (commands: string, buffer = "c") => `
  begin ${buffer}
  ${commands}
  end ${buffer}`;

/** Leaves `c` pending, until `wait f`. */
export const running = (commands: string) => `
  ${recording(commands)}
  submit q c fence=f`;

export const FINISH = `
  wait f
  reset-fence f`;

/** Images in the general layout, which no pending work holds. Each has a view, `NAME.view`. */
export const images = (names: string, options = "") => `
  image ${names} ${options} named
  ${names
    .split(",")
    .map((name) => `view ${name}.view ${name} named`)
    .join("\n")}
  ${recording(`barrier first on=${names}`, "first")}
  submit q first
  idle q`;

/** The sets `s` and `t` of the pool `sets`, and the compute pipeline `kernel` that takes one. */
export const kernel = (bindings: string, shader: string, poolOptions = "") => `
  set-layout bindings ${bindings}
  pipeline-layout layout bindings
  descriptor-pool sets ${poolOptions} named
  allocate-sets sets s,t layout=bindings named
  shader code ${shader}
  pipeline kernel code layout=layout named`;

export const BIND = `
  bind-pipeline c kernel
  bind-sets c layout s`;

export const DISPATCH = `
  ${BIND}
  dispatch c`;

/** The render pass `pass`, and its framebuffer `frame` on the image `target`. */
export const PASS = `
  ${images("target")}
  render-pass pass named
  framebuffer frame pass target.view named`;

/** The graphics pipeline `painter` for that pass, which takes no sets. */
export const PAINTER = `
  ${PASS}
  pipeline-layout layout -
  shader vs vertex
  shader fs fragment
  pipeline painter vs,fs layout=layout pass=pass named`;

export const inPass = (commands: string) => `
  begin-pass c pass frame
  ${commands}
  end-pass c`;
