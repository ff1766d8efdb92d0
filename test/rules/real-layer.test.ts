// What a user's rule sees of scopes and objects, through the loader and the shim.
import { join } from "node:path";
import { OneDescriptor } from "../registry/support/descriptors";
import { make } from "../registry/support/objects";
import { testCases } from "../registry/support/play";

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
