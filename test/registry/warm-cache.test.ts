// A call that is the first of its kind always asks, which hides a slip in the shim. So here each
// mistake follows a legal call with the same arguments, and only the shadow state tells them apart.
import { BindPoint, Descriptor } from "./support/constants";
import type { Device, Handle } from "./support/device";
import { allocateSet, make } from "./support/objects";
import { KINDS, pipeline, pipelineLayout, setLayout } from "./support/pipelines";
import { testCases } from "./support/play";
import type { Variable } from "./support/spirv";
import type { Members } from "./support/values";

const pipelineBindPoint = BindPoint.compute;
const IN_USE = { raises: "vkDestroyBuffer-buffer-00922" };

/** A set with those bindings, bound in a recording. */
function boundSet(vk: Device, bindings: Members[]) {
  const forSet = setLayout(vk, bindings);
  const [layout, dstSet] = [pipelineLayout(vk, [forSet]), allocateSet(vk, forSet)];
  const pDescriptorSets = [dstSet];
  return {
    write(buffers: Handle[], options = {}) {
      const pBufferInfo = buffers.map((buffer) => ({ buffer, range: 16 }));
      const write = { dstSet, descriptorType: Descriptor.uniformBuffer, pBufferInfo };
      vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: [write] }, options);
    },
    using: (variable: Variable) => ({
      pipelineBindPoint,
      pipeline: pipeline(vk, KINDS.compute, layout, [variable]),
    }),
    bind: () =>
      vk
        .recording()
        .call("vkCmdBindDescriptorSets", { pipelineBindPoint, layout, pDescriptorSets }),
  };
}

/** Returns the two buffers of one write, once a dispatch that uses `variable` is pending. */
function pendingUse(vk: Device, bindings: Members[], variable: Variable) {
  const set = boundSet(vk, bindings);
  const buffers = [make(vk, "VkBuffer"), make(vk, "VkBuffer")];
  set.write(buffers);
  set.bind().call("vkCmdBindPipeline", set.using(variable)).call("vkCmdDispatch").end().submit();
  vk.destroy(make(vk, "VkBuffer"));
  return { set, buffers };
}

testCases({
  "the later element of an array is held"(vk) {
    vk.destroy(pendingUse(vk, [{ descriptorCount: 2 }], { length: 2 }).buffers[1]!, IN_USE);
  },
  "a write rolls over into the next binding"(vk) {
    vk.destroy(pendingUse(vk, [{}, {}], { binding: 1 }).buffers[1]!, IN_USE);
  },
  "a set is written again while it is pending"(vk) {
    const { set, buffers } = pendingUse(vk, [{}, {}], { binding: 0 });
    set.write(buffers, { raises: "vkUpdateDescriptorSets-None-03047" });
  },
  "a second pipeline uses the gap in a set"(vk) {
    const set = boundSet(vk, [{}, {}]);
    set.write([make(vk, "VkBuffer")]);
    const [first, second] = [set.using({ binding: 0 }), set.using({ binding: 1 })];
    const buffer = set.bind().call("vkCmdBindPipeline", first).call("vkCmdDispatch");
    buffer.call("vkCmdBindPipeline", second);
    buffer.call("vkCmdDispatch", {}, { raises: "vkCmdDispatch-None-08114" });
  },
  "a pass of two subpasses is ended like a pass of one"(vk) {
    const [one, two] = [[{}], [{}, {}]].map((pSubpasses) => {
      const renderPass = make(vk, "VkRenderPass", { pSubpasses });
      return {
        pRenderPassBegin: { renderPass, framebuffer: make(vk, "VkFramebuffer", { renderPass }) },
      };
    });
    vk.recording().call("vkCmdBeginRenderPass", one).call("vkCmdEndRenderPass");
    const buffer = vk.recording().call("vkCmdBeginRenderPass", two);
    buffer.call("vkCmdEndRenderPass", {}, { raises: "vkCmdEndRenderPass-None-00910" });
  },
  "a wait for any fence proves only the earlier submit"(vk) {
    const pFences = [make(vk, "VkFence"), make(vk, "VkFence")];
    const [earlier, later] = pFences.map((fence) => vk.recording().end().submit({}, fence));
    vk.call("vkWaitForFences", { pFences, waitAll: 0 });
    earlier!.call("vkResetCommandBuffer");
    later!.call("vkResetCommandBuffer", {}, { raises: "vkResetCommandBuffer-commandBuffer-00045" });
  },
  "a buffer is freed to a pool that is like its own"(vk) {
    const [commandPool, other] = [0, 1].map(() =>
      vk.create("vkCreateCommandPool", { pCreateInfo: {} }),
    );
    const pAllocateInfo = { commandPool, commandBufferCount: 2 };
    const [first, second] = vk.obtain("vkAllocateCommandBuffers", { pAllocateInfo }, 2);
    vk.call("vkFreeCommandBuffers", { commandPool, pCommandBuffers: [first] });
    const raises = "vkFreeCommandBuffers-pCommandBuffers-parent";
    vk.call("vkFreeCommandBuffers", { commandPool: other, pCommandBuffers: [second] }, { raises });
  },
});
