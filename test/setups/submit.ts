export const SUBMIT_IDS = {
  signalled: "vkQueueSubmit-fence-00063",
  fenceInUse: "vkQueueSubmit-fence-00064",
  notExecutable: "vkQueueSubmit-pCommandBuffers-00070",
  pending: "vkQueueSubmit-pCommandBuffers-00071",
  secondaryNotExecutable: "vkQueueSubmit-pCommandBuffers-00072",
  secondaryPending: "vkQueueSubmit-pCommandBuffers-00073",
  family: "vkQueueSubmit-pCommandBuffers-00074",
  queueUnprotected: "vkQueueSubmit-queue-06448",
  batches: "vkQueueSubmit-pSubmits-parameter",
  level: "VkSubmitInfo-pCommandBuffers-00075",
  bufferProtected: "VkSubmitInfo-pNext-04120",
  bufferUnprotected: "VkSubmitInfo-pNext-04148",
  foreign: "VkSubmitInfo-pCommandBufferInfos-09942",
  array: "VkSubmitInfo-pCommandBuffers-parameter",
  handle: "VkSubmitInfo-pCommandBuffers-parameter",
};

export const SUBMIT2_IDS: typeof SUBMIT_IDS = {
  signalled: "vkQueueSubmit2-fence-04894",
  fenceInUse: "vkQueueSubmit2-fence-04895",
  notExecutable: "vkQueueSubmit2-commandBuffer-03874",
  pending: "vkQueueSubmit2-commandBuffer-03875",
  secondaryNotExecutable: "vkQueueSubmit2-commandBuffer-03876",
  secondaryPending: "vkQueueSubmit2-commandBuffer-03877",
  family: "vkQueueSubmit2-commandBuffer-03878",
  queueUnprotected: "vkQueueSubmit2-queue-06447",
  batches: "vkQueueSubmit2-pSubmits-parameter",
  level: "VkCommandBufferSubmitInfo-commandBuffer-03890",
  bufferProtected: "VkSubmitInfo2-flags-03887",
  bufferUnprotected: "VkSubmitInfo2-flags-03886",
  foreign: "VkSubmitInfo2-pCommandBufferInfos-09933",
  array: "VkSubmitInfo2-pCommandBufferInfos-parameter",
  handle: "VkCommandBufferSubmitInfo-commandBuffer-parameter",
};

/** Ends with every buffer executable and idle, and the fence unsignalled. */
export const submitSetup = (submit: string) => `
  pool p flags=reset
  allocate p a,b
  allocate p s level=secondary
  fence f
  record a,b,s
  ${submit} q a,b fence=f
  wait f
  reset-fence f`;

export function everyCommand(
  scripts: (submit: string, id: typeof SUBMIT_IDS) => Record<string, string>,
) {
  const named = (command: string, submit: string, id: typeof SUBMIT_IDS) =>
    Object.entries(scripts(submit, id)).map(([name, script]) => [`${command}: ${name}`, script]);
  return Object.fromEntries([
    ...named("vkQueueSubmit", "submit", SUBMIT_IDS),
    ...named("vkQueueSubmit2", "submit2", SUBMIT2_IDS),
    ...named("vkQueueSubmit2KHR", "khr submit2", SUBMIT2_IDS),
  ]);
}
