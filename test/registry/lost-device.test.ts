// Teardown after each call that the registry lets return VK_ERROR_DEVICE_LOST.
import { signatures } from "../../scripts/wire/vulkan-types";
import { command } from "./support/declarations";
import { Device } from "./support/device";
import { any, make } from "./support/objects";
import { casesFor, testCases } from "./support/play";
import { SURFACE, type Members } from "./support/values";

const [OUT_OF_HOST_MEMORY, DEVICE_LOST] = [-1, -4];

const REPORTERS = signatures()
  .commands.filter(({ reportsDeviceLoss }) => reportsDeviceLoss)
  .flatMap(({ name }) => command(name).names);

/** Arguments that name none of the pending work, so that the call proves nothing by itself. */
function argumentsOf(vk: Device, name: string): Members {
  const given: Members = {};
  const COMPUTE = 1;
  for (const { name: parameter, type, form } of command(name).parameters) {
    if (type === "VkQueue") given[parameter] = vk.queue(COMPUTE);
    else if (form === "*") given[parameter] = vk.script.cells(16)[0]!.address;
    else if (form === "const*" && /Info$/.test(parameter)) given[parameter] = {};
    else if (form === "" && /^Vk(Fence|Event|QueryPool|SwapchainKHR)$/.test(type))
      given[parameter] = any(vk, type);
  }
  if (name === "vkAcquireNextImage2KHR") given.pAcquireInfo = { fence: any(vk, "VkFence") };
  if (name === "vkCreateSwapchainKHR") given.pCreateInfo = { surface: SURFACE };
  if (name === "vkCreateSharedSwapchainsKHR") given.pCreateInfos = [{ surface: SURFACE }];
  return given;
}

/** Submits work, makes the call, and ends all that the work uses. */
function tearDownAfter(vk: Device, name: string, result: number): void {
  const early = (raises: string) => (result === DEVICE_LOST ? {} : { raises });
  const [dstBuffer, fence, semaphore, descriptorPool] = [
    "VkBuffer",
    "VkFence",
    "VkSemaphore",
    "VkDescriptorPool",
  ].map((type) => make(vk, type));
  const layout = any(vk, "VkPipelineLayout");
  const pDescriptorSets = vk.obtain(
    "vkAllocateDescriptorSets",
    { pAllocateInfo: { descriptorPool, pSetLayouts: [any(vk, "VkDescriptorSetLayout")] } },
    1,
  );
  const first = vk
    .recording()
    .call("vkCmdFillBuffer", { dstBuffer })
    .call("vkCmdBindDescriptorSets", { layout, pDescriptorSets })
    .end();
  const pSubmits = [
    { pCommandBuffers: [first, vk.recording().end()], pSignalSemaphores: [semaphore] },
  ];
  vk.call("vkQueueSubmit", { queue: vk.queue(), pSubmits, fence });

  vk.call(name, argumentsOf(vk, name), { result });

  const commandPool = any(vk, "pool 0");
  vk.destroy(dstBuffer, early("vkDestroyBuffer-buffer-00922"));
  vk.call(
    "vkResetDescriptorPool",
    { descriptorPool },
    early("vkResetDescriptorPool-descriptorPool-00313"),
  );
  vk.destroy(fence, early("vkDestroyFence-fence-01120"));
  vk.destroy(semaphore, early("vkDestroySemaphore-semaphore-05149"));
  vk.call(
    "vkFreeCommandBuffers",
    { commandPool, pCommandBuffers: [first] },
    early("vkFreeCommandBuffers-pCommandBuffers-00047"),
  );
  vk.destroy(commandPool, early("vkDestroyCommandPool-commandPool-00041"));
}

test("the registry has calls that report a lost device", () => {
  expect(REPORTERS).toEqual(
    expect.arrayContaining(["vkQueueSubmit", "vkGetQueryPoolResults", "vkGetSwapchainStatusKHR"]),
  );
});

testCases({
  "another device is not excused"(vk) {
    const other = new Device(vk.script);
    other.call("vkDeviceWaitIdle", {}, { result: DEVICE_LOST });
    other.close();
    tearDownAfter(vk, "vkDeviceWaitIdle", OUT_OF_HOST_MEMORY);
  },
  ...casesFor(Object.fromEntries(REPORTERS.map((name) => [name, name])), (name) => ({
    "nothing ends too early once it has found the device lost": (vk) =>
      tearDownAfter(vk, name, DEVICE_LOST),
    "another error excuses nothing": (vk) => tearDownAfter(vk, name, OUT_OF_HOST_MEMORY),
  })),
});
