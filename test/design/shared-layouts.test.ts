// Some hooks and decoders serve several calls, whose copies must therefore have their members in the
// same places. That follows from the order of the names in src/bridge/intercepted.ts.
import { LAYOUT } from "../../src/bridge/layout";

test.each([
  ["commandPool", "vkDestroyCommandPool vkResetCommandPool vkTrimCommandPool vkFreeCommandBuffers"],
  [
    "commandBuffer",
    "Command vkBeginCommandBuffer vkEndCommandBuffer vkResetCommandBuffer vkCmdExecuteCommands",
  ],
  [
    "commandBuffer",
    "vkCmdBeginDebugUtilsLabelEXT vkCmdInsertDebugUtilsLabelEXT vkCmdEndDebugUtilsLabelEXT vkCmdDebugMarkerBeginEXT vkCmdDebugMarkerEndEXT",
  ],
  [
    "queue",
    "vkQueueBeginDebugUtilsLabelEXT vkQueueInsertDebugUtilsLabelEXT vkQueueEndDebugUtilsLabelEXT",
  ],
  ["fence", "VkFenceGetFdInfoKHR VkImportFenceFdInfoKHR"],
  ["pGetFdInfo", "vkGetFenceFdKHR"],
  ["pImportFenceFdInfo", "vkImportFenceFdKHR"],
  ["semaphore", "VkSemaphoreSubmitInfo"],
])("%s comes first in %s", (member, names) => {
  for (const name of names.split(" ")) expect([name, LAYOUT[name][member]]).toEqual([name, 0]);
});

test.each([
  ["queue submitCount pSubmits fence", "vkQueueSubmit vkQueueSubmit2"],
  ["commandBuffer event", "vkCmdSetEvent vkCmdSetEvent2 vkCmdResetEvent vkCmdResetEvent2"],
  ["pQueue", "vkGetDeviceQueue vkGetDeviceQueue2"],
  ["stageMask", "vkCmdSetEvent vkCmdResetEvent"],
  [
    "pSubpasses pDependencies VkRenderPassTileShadingCreateInfoQCOM",
    "VkRenderPassCreateInfo VkRenderPassCreateInfo2",
  ],
  ["srcSubpass dstSubpass", "VkSubpassDependency VkSubpassDependency2"],
  ["pRenderPassBegin", "vkCmdBeginRenderPass vkCmdBeginRenderPass2"],
  [
    "queryPool query",
    "vkCmdEndQuery vkCmdEndQueryIndexedEXT vkCmdBeginQuery vkCmdBeginQueryIndexedEXT",
  ],
  ["attachment words", "VkAttachmentReference VkAttachmentReference2"],
  ["color words", "VkDebugUtilsLabelEXT VkDebugMarkerMarkerInfoEXT"],
  ["swapchain semaphore fence", "vkAcquireNextImageKHR VkAcquireNextImageInfoKHR"],
  [
    "releaseCount words",
    "VkWin32KeyedMutexAcquireReleaseInfoKHR VkWin32KeyedMutexAcquireReleaseInfoNV",
  ],
  ["pPresentIds words", "VkPresentIdKHR VkPresentId2KHR"],
  ["objectType pObjectName words", "VkDebugUtilsObjectNameInfoEXT VkDebugMarkerObjectNameInfoEXT"],
  [
    "pLabelInfo",
    "vkQueueBeginDebugUtilsLabelEXT vkQueueInsertDebugUtilsLabelEXT vkCmdBeginDebugUtilsLabelEXT vkCmdInsertDebugUtilsLabelEXT",
  ],
])("%s lie alike in %s", (members, names) => {
  const [first, ...others] = names
    .split(" ")
    .map((name) => members.split(" ").map((member) => LAYOUT[name][member]));
  expect(first).not.toContain(undefined);
  for (const offsets of others) expect(offsets).toEqual(first);
});

test.each([
  ["VkFenceGetWin32HandleInfoKHR", "VkFenceGetFdInfoKHR"],
  ["VkImportFenceWin32HandleInfoKHR", "VkImportFenceFdInfoKHR"],
  ["VkSemaphoreGetWin32HandleInfoKHR", "VkSemaphoreGetFdInfoKHR"],
  ["VkImportSemaphoreWin32HandleInfoKHR", "VkImportSemaphoreFdInfoKHR"],
])("%s is copied like %s", (name, twin) => {
  expect(LAYOUT[name]).toEqual(LAYOUT[twin]);
  expect(LAYOUT[name].words).toBeGreaterThan(0);
});

test("the submit hook can step over the infos of vkQueueSubmit2 as 64-bit words", () => {
  expect(LAYOUT.VkCommandBufferSubmitInfo).toMatchObject({ commandBuffer: 0, words: 4 });
  expect(LAYOUT.VkSemaphoreSubmitInfo).toEqual({ semaphore: 0, value: 2, words: 4 });
});
