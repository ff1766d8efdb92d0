// What a user's rule sees of scopes and objects, through the loader and the shim.
import { join } from "node:path";
import { Descriptor } from "../registry/support/constants";
import { CONTENTS, OneDescriptor } from "../registry/support/descriptors";
import { make, makeWith } from "../registry/support/objects";
import { KINDS, pipeline } from "../registry/support/pipelines";
import { testCases } from "../registry/support/play";
import type { Cell } from "../registry/support/values";

const heard = (raises: string, message: string) => ({
  raises,
  says: [`<${message}>`],
  allow: true,
});

testCases(
  {
    "a rule reads the open scopes, and hears scope commands"(vk) {
      const queryPool = vk.name(make(vk, "VkQueryPool"), "occlusion");
      const query = 'query 3 of query pool "occlusion"';
      const outer =
        'label "shadows" by vkCmdBeginDebugUtilsLabelEXT; dynamic rendering by vkCmdBeginRenderingKHR';
      vk.recording()
        .call("vkCmdBeginDebugUtilsLabelEXT", { pLabelInfo: { pLabelName: "shadows" } })
        .call("vkCmdBeginRenderingKHR", { pRenderingInfo: {} })
        .call(
          "vkCmdBeginQuery",
          { queryPool, query: 3 },
          heard("query-commands", `begin ${query} in 2`),
        )
        .call("vkCmdDraw", {}, heard("open-scopes", `${outer}; ${query} by vkCmdBeginQuery`))
        .call(
          "vkCmdEndQuery",
          { queryPool, query: 3 },
          heard("query-commands", `end ${query} in 3`),
        )
        .call("vkCmdDraw", {}, heard("open-scopes", outer))
        .call("vkCmdEndRendering")
        .call("vkCmdEndDebugUtilsLabelEXT")
        .end();
    },
    "a scope command that a rule has refused opens nothing"(vk) {
      const queryPool = make(vk, "VkQueryPool");
      vk.recording().call("vkCmdBeginQuery", { queryPool }, { raises: "query-commands" }).end();
    },
    "a rule reads what a buffer holds, and hears a destroy"(vk) {
      const dstBuffer = make(vk, "VkBuffer");
      const memory = vk.name(dstBuffer.parts.memory!, "watched");
      vk.recording()
        .call("vkCmdFillBuffer", { dstBuffer })
        .end({
          raises: "named-holds",
          says: [/<vkCmdFillBuffer; buffer; [\w ]*memory "watched">/],
          allow: true,
        });
      vk.destroy(memory, heard("named-holds", "vkFreeMemory under 1"));
    },
    "aliases that many commands name by address are one hold for each recording"(vk) {
      const memory = make(vk, "VkDeviceMemory");
      let address: Cell | undefined;
      for (let count = 0; count < 3; count++) {
        const buffer = makeWith(vk, "vkCreateBuffer");
        vk.call("vkBindBufferMemory", { buffer, memory });
        address = vk.call("vkGetBufferDeviceAddress", { pInfo: { buffer } }, { address });
      }
      for (const buffer of [vk.recording(), vk.recording()]) {
        for (const offset of [0, 0, 64, 128])
          buffer.call("vkCmdFillMemoryKHR", {
            pDstRange: { address: address!.plus(offset), size: 64 },
          });
        buffer.end();
      }
      vk.destroy(vk.name(memory, "watched"), heard("named-holds", "vkFreeMemory under 2"));
    },
    "a sampler variable lists the sampler of a combined descriptor, but not its view"(vk) {
      for (const content of [CONTENTS["combined sampler"], CONTENTS["combined image"]]) {
        const object = vk.name(make(vk, content.type), "watched");
        const one = new OneDescriptor(vk, content).write(object);
        const sampling = pipeline(vk, KINDS.compute, one.layout, [{ type: Descriptor.sampler }]);
        const listed = heard("named-holds", 'vkCmdDispatch; descriptor set; sampler "watched"');
        one
          .bound(KINDS.compute, sampling)
          .call("vkCmdDispatch")
          .end(content.type === "VkSampler" ? listed : {});
        vk.name(object, "other");
      }
    },
    "a rule hears every update of a set"(vk) {
      const one = new OneDescriptor(vk);
      const object = make(vk, "VkBuffer");
      one.write(object);
      vk.name(one.set, "watched");
      one.write(object, {}, heard("named-holds", 'binding 0 of descriptor set "watched"'));
      vk.name(one.set, "other");
    },
  },
  { environment: { VK_VKPOOL_VALIDATION_RULES: join(__dirname, "listening-rules.ts") } },
);
