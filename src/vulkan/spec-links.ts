const SITE = "https://docs.vulkan.org";

/** Chapters other than "Command Buffers", by the structure or command that a VUID names. */
const CHAPTERS: Record<string, string | undefined> = {
  VkAllocationCallbacks: "memory",
  VkDataGraphProcessingEngineCreateInfoARM: "VK_ARM_data_graph/graphs",
  vkDestroyDevice: "devsandqueues",
  vkDestroyFence: "synchronization",
  vkResetFences: "synchronization",
};

/** Where the specification states the rule behind a message id. */
export function specLink(id: string): string | undefined {
  if (id.startsWith("UNASSIGNED-Threading")) {
    return `${SITE}/spec/latest/chapters/fundamentals.html#fundamentals-threadingbehavior`;
  }
  const [prefix, owner = ""] = id.split("-");
  if (prefix !== "VUID") return undefined;
  // Commands are spread over many chapters, but each has a reference page of its own name.
  if (owner.startsWith("vkCmd"))
    return `${SITE}/refpages/latest/refpages/source/${owner}.html#${id}`;
  return `${SITE}/spec/latest/chapters/${CHAPTERS[owner] ?? "cmdbuffers"}.html#${id}`;
}
