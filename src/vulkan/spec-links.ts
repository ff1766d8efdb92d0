const SITE = "https://docs.vulkan.org";

const IN_COMMAND_BUFFERS = /^(?!vkCmd).*(CommandPool|CommandBuffer|Submit)/;

/** Chapters other than "Command Buffers", by the structure or command that a VUID names. */
const CHAPTERS: Record<string, string | undefined> = {
  VkAllocationCallbacks: "memory",
  VkDataGraphProcessingEngineCreateInfoARM: "VK_ARM_data_graph/graphs",
  vkDestroyDevice: "devsandqueues",
  vkDestroyFence: "synchronization",
  vkDestroySemaphore: "synchronization",
  vkResetFences: "synchronization",
};

/** Where the specification states the rule behind a message id. */
export function specLink(id: string): string | undefined {
  if (id.startsWith("UNASSIGNED-Threading")) {
    return `${SITE}/spec/latest/chapters/fundamentals.html#fundamentals-threadingbehavior`;
  }
  const [prefix, owner = ""] = id.split("-");
  if (prefix !== "VUID") return undefined;
  const chapter = CHAPTERS[owner] ?? (IN_COMMAND_BUFFERS.test(owner) ? "cmdbuffers" : undefined);
  // The rest are spread over many chapters, but each has a reference page of its own name.
  return chapter === undefined
    ? `${SITE}/refpages/latest/refpages/source/${owner}.html#${id}`
    : `${SITE}/spec/latest/chapters/${chapter}.html#${id}`;
}
