// The checker reads what a recording names only once something is lost, and must find it all then.
import { expectHeld, expectNotHeld } from "./support/checks";
import {
  INVALID_AT_SUBMIT,
  IN_USE,
  POOL_RESET_IN_USE,
  SET_UPDATED_IN_USE,
} from "./support/constants";
import { OneDescriptor } from "./support/descriptors";
import type { CommandBuffer, Device, Handle } from "./support/device";
import { any, make } from "./support/objects";
import { casesFor, testCases } from "./support/play";
import type { CallOptions } from "./support/script";

const fill = (buffer: CommandBuffer, dstBuffer: Handle) =>
  buffer.call("vkCmdFillBuffer", { dstBuffer });

interface Loss {
  raises: string;
  lose(vk: Device, one: OneDescriptor, object: Handle, expected?: CallOptions): unknown;
}

const LOSSES: Record<string, Loss> = {
  "a destroy": {
    raises: IN_USE.VkBuffer!,
    lose: (vk, _, object, expected) => vk.destroy(object, expected),
  },
  "an update": {
    raises: SET_UPDATED_IN_USE,
    lose: (_, one, object, expected) => one.write(object, {}, expected),
  },
  "a pool's reset": {
    raises: POOL_RESET_IN_USE,
    lose: (vk, { set }, _, expected) =>
      vk.call("vkResetDescriptorPool", { descriptorPool: set.parts.pool }, expected),
  },
};

function dispatchers(vk: Device, count: number) {
  const object = make(vk, "VkBuffer");
  const one = new OneDescriptor(vk).write(object);
  const pipeline = one.pipeline();
  const buffers = Array.from({ length: count }, () =>
    one.bound(undefined, pipeline).call("vkCmdDispatch").end(),
  );
  return { one, object, buffers };
}

const COUNTS = { "300 recordings": 300 };

testCases({
  ...casesFor(LOSSES, ({ raises, lose }) =>
    casesFor(COUNTS, (count) => ({
      "all become invalid"(vk) {
        const { one, object, buffers } = dispatchers(vk, count);
        lose(vk, one, object);
        for (const index of [0, 1, count - 2, count - 1])
          buffers[index]!.submit({ raises: INVALID_AT_SUBMIT });
      },
      ...casesFor({ "the first": 0, "the last": -1 }, (index) => ({
        "alone is pending"(vk) {
          const { one, object, buffers } = dispatchers(vk, count);
          buffers.at(index)!.submit();
          lose(vk, one, object, { raises });
        },
      })),
    })),
  ),
  "a long recording holds its first object and its last"(vk) {
    const objects = Array.from({ length: 600 }, () => make(vk, "VkEvent"));
    const buffer = vk.recording();
    for (const event of objects) buffer.call("vkCmdSetEvent", { event });
    buffer.end().submit();
    for (const index of [0, 299, 599]) vk.destroy(objects[index]!, { raises: IN_USE.VkEvent });
  },
  "a recording goes on gathering after its names were read"(vk) {
    const object = make(vk, "VkBuffer");
    const one = new OneDescriptor(vk).write(object);
    const buffer = one.bound();
    vk.destroy(object);
    const later = make(vk, "VkBuffer");
    expectHeld(vk, fill(buffer, later), later);
  },
  "a new recording holds none of the unread names of the one before"(vk) {
    const [kept, dropped] = [any(vk, "VkBuffer"), make(vk, "VkBuffer")];
    const buffer = fill(fill(vk.recording(), kept), dropped).end();
    expectNotHeld(vk, fill(buffer.begin(), kept), dropped);
  },
  "a dead handle that was let through does not hold the next object to get it"(vk) {
    const dead = make(vk, "VkEvent");
    vk.destroy(dead);
    const raises = "vkCmdSetEvent-event-parameter";
    const buffer = vk.recording().call("vkCmdSetEvent", { event: dead }, { raises, allow: true });
    expectNotHeld(vk, buffer, make(vk, "VkEvent", {}, { twin: dead }));
  },
  "each link of a chain that is destroyed in use is reported, until the work is done"(vk) {
    const imageView = make(vk, "VkImageView");
    const image = imageView.parts.image!;
    vk.recording().call("vkCmdBindShadingRateImageNV", { imageView }).end().submit();
    vk.destroy(vk.name(imageView, "view"), { raises: IN_USE.VkImageView, allow: true });
    vk.destroy(vk.name(image, "image"), { raises: IN_USE.VkImage, allow: true });
    const says = [
      /used by: vkCmdBindShadingRateImageNV/,
      'through image view "view" and image "image"',
    ];
    vk.destroy(image.parts.memory!, { raises: IN_USE.VkDeviceMemory, says });
    vk.idle();
    vk.destroy(image.parts.memory!);
  },
  "what a destroyed buffer left in use is free once the recording is discarded"(vk) {
    const object = make(vk, "VkBuffer");
    const buffer = fill(vk.recording(), object).end().submit();
    vk.destroy(object, { raises: IN_USE.VkBuffer, allow: true });
    vk.idle();
    expectNotHeld(vk, buffer.begin(), object.parts.memory!);
  },
});
