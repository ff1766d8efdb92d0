// Members that the specification ignores, with a live object or garbage in them, and query results.
import { argumentsAt, imagelessFramebuffer } from "./support/arguments";
import { expectHeldIf, expectNotHeld } from "./support/checks";
import { IN_USE, Result } from "./support/constants";
import { familyFor, type Device, type Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { any, make } from "./support/objects";
import { handlePlaces, passes, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import { Link, UNREADABLE, type Members } from "./support/values";

const PLACES = Object.entries(handlePlaces());

/** Wherever a route passes `key`, these members make the specification ignore its end. */
const IGNORED: [key: string, reason: string, Record<string, Members>][] = [
  [
    "VkRenderingAttachmentInfo.resolveImageView",
    "without a view",
    { VkRenderingAttachmentInfo: { imageView: 0 } },
  ],
  [
    "VkRenderingAttachmentInfo.resolveImageView",
    "without a resolve mode",
    { VkRenderingAttachmentInfo: { resolveMode: 0 } },
  ],
  [
    "VkAccelerationStructureBuildGeometryInfoKHR.srcAccelerationStructure",
    "in a build",
    { VkAccelerationStructureBuildGeometryInfoKHR: { mode: 0 } },
  ],
  [
    "VkAccelerationStructureGeometryDataKHR.triangles",
    "for boxes",
    { VkAccelerationStructureGeometryKHR: { geometryType: 1 } },
  ],
  ["VkGeometryTrianglesNV", "for boxes", { VkGeometryNV: { geometryType: 1 } }],
  ["VkGeometryAABBNV", "for triangles", { VkGeometryNV: { geometryType: 0 } }],
  [
    "VkWriteDescriptorSet.pBufferInfo",
    "for images",
    { VkWriteDescriptorSet: { descriptorType: 2, pImageInfo: [{}, {}] } },
  ],
  [
    "VkWriteDescriptorSet.pImageInfo",
    "for buffers",
    { VkWriteDescriptorSet: { descriptorType: 6, pBufferInfo: [{}, {}] } },
  ],
  [
    "VkWriteDescriptorSet.pTexelBufferView",
    "for buffers",
    { VkWriteDescriptorSet: { descriptorType: 6, pBufferInfo: [{}, {}] } },
  ],
];

/** These must be valid, yet the command does nothing with them. */
const UNUSED: typeof IGNORED = [
  [
    "vkCmdBuildAccelerationStructureNV.src",
    "in a build",
    { vkCmdBuildAccelerationStructureNV: { update: 0 } },
  ],
];

const matching = (table: typeof IGNORED) =>
  Object.fromEntries(
    table.flatMap(([key, reason, replace]) =>
      PLACES.filter(([, place]) => passes(place, key)).map(([name, place]) => [
        `${name} ${reason}`,
        { place, replace },
      ]),
    ),
  );

function record(
  vk: Device,
  place: Place,
  replace: Record<string, Members>,
  subject: Handle | number,
) {
  const buffer = vk.recording(familyFor(place.command));
  return inScope(buffer, place.command, argumentsAt(vk, buffer, place, subject, { replace }));
}

const notHeld = ({ place, replace }: ReturnType<typeof matching>[string]): Cases => ({
  "is not held"(vk) {
    const object = make(vk, place.member.type);
    expectNotHeld(vk, record(vk, place, replace, object), object);
  },
});

const [WAIT, PARTIAL] = [2, 8];

/** A read of a pool whose queries 2 to 5 are pending, and whether it shows that they are done. */
const READS: Record<string, [given: Members, result: number, frees: boolean]> = {
  "all of them": [{ firstQuery: 2, queryCount: 4 }, 0, true],
  "more than them, waiting": [{ firstQuery: 0, queryCount: 8, flags: WAIT }, 0, true],
  "all but the first": [{ firstQuery: 3, queryCount: 3 }, 0, false],
  "all but the last": [{ firstQuery: 2, queryCount: 3 }, 0, false],
  "partial results": [{ firstQuery: 2, queryCount: 4, flags: PARTIAL }, 0, false],
  "results that are not ready": [{ firstQuery: 2, queryCount: 4 }, Result.notReady, false],
};

function querying(vk: Device) {
  const queryPool = make(vk, "VkQueryPool");
  const buffer = vk
    .recording()
    .call("vkCmdResetQueryPool", { queryPool, firstQuery: 2, queryCount: 4 });
  for (const query of [2, 3]) buffer.call("vkCmdWriteTimestamp", { queryPool, query });
  for (const query of [4, 5])
    buffer
      .call("vkCmdBeginQuery", { queryPool, query })
      .call("vkCmdEndQuery", { queryPool, query });
  const read = (given: Members, result = 0) =>
    vk.call(
      "vkGetQueryPoolResults",
      { queryPool, dataSize: 64, pData: Array(8).fill(0), stride: 4, ...given },
      { result },
    );
  return { queryPool, buffer: buffer.end(), read };
}

testCases({
  ...casesFor(matching(IGNORED), (variant) => ({
    ...notHeld(variant),
    "may be garbage": (vk) => record(vk, variant.place, variant.replace, 0xbad0).end().submit(),
  })),
  ...casesFor(matching(UNUSED), notHeld),
  "an imageless framebuffer ignores pAttachments"(vk) {
    const view = make(vk, "VkImageView");
    for (const pAttachments of [UNREADABLE, [view]]) {
      const framebuffer = make(vk, "VkFramebuffer", { flags: 1, attachmentCount: 1, pAttachments });
      const pRenderPassBegin = { renderPass: any(vk, "VkRenderPass"), framebuffer };
      vk.recording()
        .call("vkCmdBeginRenderPass", { pRenderPassBegin })
        .call("vkCmdEndRenderPass")
        .end()
        .submit();
    }
    vk.destroy(view);
  },
  "an imageless framebuffer holds only the views that it runs with"(vk) {
    const views = [make(vk, "VkImageView"), make(vk, "VkImageView")];
    for (const [index, object] of views.entries()) {
      const [, buffer] = (index === 0 ? views : [object, object]).map((view) => {
        const pNext = new Link("VkRenderPassAttachmentBeginInfo", { pAttachments: [view, view] });
        const pRenderPassBegin = {
          pNext,
          renderPass: any(vk, "VkRenderPass"),
          framebuffer: imagelessFramebuffer(vk),
        };
        return vk
          .recording()
          .call("vkCmdBeginRenderPass", { pRenderPassBegin })
          .call("vkCmdEndRenderPass");
      });
      expectHeldIf(index === 1)(vk, buffer!, object);
    }
  },
  "a framebuffer does not hold the render pass that it was made with"(vk) {
    const framebuffer = make(vk, "VkFramebuffer");
    const pRenderPassBegin = { renderPass: any(vk, "VkRenderPass"), framebuffer };
    const begin = () =>
      vk.recording().call("vkCmdBeginRenderPass", { pRenderPassBegin }).call("vkCmdEndRenderPass");
    expectNotHeld(vk, begin(), framebuffer.parts.renderPass!);
    begin().end();
  },
  ...casesFor(READS, ([given, result, frees]) => ({
    [frees ? "reading them lets the query pool go" : "reading them proves nothing"](vk) {
      const { queryPool, buffer, read } = querying(vk);
      buffer.submit();
      read(given, result);
      vk.destroy(queryPool, { raises: frees ? [] : IN_USE.VkQueryPool });
    },
  })),
  "a read of queries before their submit proves nothing"(vk) {
    const { queryPool, buffer, read } = querying(vk);
    read({ firstQuery: 2, queryCount: 4 });
    buffer.submit();
    vk.destroy(queryPool, { raises: IN_USE.VkQueryPool });
  },
});
