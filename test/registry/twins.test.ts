// Handles that do not stand for one object: twins, shared swapchain images, and unseen objects.
import { argumentsAt, implicitId } from "./support/arguments";
import { expectHeld, expectNotHeld } from "./support/checks";
import { INVALID_AT_SUBMIT, IN_USE } from "./support/constants";
import { objectTypeOf } from "./support/declarations";
import { CONTENTS, OneDescriptor } from "./support/descriptors";
import { Device, Handle, familyFor } from "./support/device";
import { inScope } from "./support/in-scope";
import { make, swapchainImages } from "./support/objects";
import { handlePlaces, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import type { Expected } from "./support/script";
import { Link, hex, type Value } from "./support/values";

/** For each type, the plainest place that takes it. */
const PLACES: Record<string, Place> = Object.fromEntries(
  Object.values(handlePlaces())
    .filter(
      ({ member, route }) =>
        !member.isUnchecked && route.every((turn) => turn.owner !== "VkWriteDescriptorSet"),
    )
    .sort((a, b) => b.route.length - a.route.length)
    .map((place) => [place.member.type, place]),
);

/** Makes all that the command needs now, and records it when called. */
function prepare(vk: Device, type: string, object: Value) {
  const place = PLACES[type]!;
  const buffer = vk.recording(familyFor(place.command));
  const given = argumentsAt(vk, buffer, place, object);
  return (expected?: Expected) => inScope(buffer, place.command, given, expected);
}
const use = (vk: Device, object: Handle) => prepare(vk, object.type, object)();

function withUnknownExtension(vk: Device, run: (newer: Device) => void) {
  const newer = new Device(vk.script, { extensions: ["VK_TEST_newer_than_the_registry"] });
  run(newer);
  newer.cleanUp();
  newer.close();
}

function makeUnseen(vk: Device, type: string): Handle {
  const [cell] = vk.script.cells(1);
  const words = [vk.handle.text, hex(objectTypeOf(type)), cell!.address.text];
  vk.script.callWith(vk.handle, "vkCreateObjectTEST", words);
  return new Handle(type, cell!);
}

const casesOf = (place: Place, type: string): Cases => ({
  "one twin goes while the other is pending"(vk) {
    const first = make(vk, type);
    const second = make(vk, type, {}, { twin: first });
    const again = prepare(vk, type, second);
    const buffer = use(vk, second).end().submit();
    vk.destroy(first);
    vk.idle();
    buffer.submit();
    again().end().submit();
  },
  "a twin that comes and goes does not spoil a recording"(vk) {
    const first = make(vk, type);
    const buffer = use(vk, first).end().submit();
    vk.destroy(make(vk, type, {}, { twin: first }));
    vk.idle();
    buffer.submit();
  },
  "a handle that comes back is a new object"(vk) {
    const first = make(vk, type);
    use(vk, first).end();
    vk.destroy(first);
    const second = make(vk, type);
    use(vk, second).end().submit();
  },
  "an object of an unknown extension is not accused"(vk) {
    withUnknownExtension(vk, (newer) => use(newer, makeUnseen(newer, type)).end().submit());
  },
  "without such an extension it is"(vk) {
    prepare(vk, type, makeUnseen(vk, type))({ raises: implicitId(place) }).end();
  },
});

function swapchains(vk: Device) {
  const old = make(vk, "VkSwapchainKHR");
  const [image] = swapchainImages(vk, old);
  const successor = make(vk, "VkSwapchainKHR", { oldSwapchain: old }, { keepsImages: true });
  return { old, image: image!, successor };
}

testCases({
  ...casesFor(PLACES, casesOf),
  "a returning handle does not mend the recording that lost it"(vk) {
    const first = make(vk, "VkBuffer");
    const buffer = use(vk, first).end();
    vk.destroy(first);
    make(vk, "VkBuffer");
    buffer.submit({ raises: INVALID_AT_SUBMIT });
  },
  "nor the descriptor that lost it"(vk) {
    const first = make(vk, "VkBuffer");
    const one = new OneDescriptor(vk).write(first);
    vk.destroy(first);
    const second = make(vk, "VkBuffer");
    const buffer = one.bound().call("vkCmdDispatch", {}, { raises: "vkCmdDispatch-None-08114" });
    expectNotHeld(vk, buffer, second);
  },
  "nor the view that lost it"(vk) {
    const view = make(vk, "VkImageView");
    vk.destroy(view.parts.image!);
    make(vk, "VkImage");
    prepare(vk, "VkImageView", view)({ raises: implicitId(PLACES.VkImageView!) });
  },
  "the memory of one twin may be freed while the other is pending"(vk) {
    for (const goes of [0, 1]) {
      const own = make(vk, "VkBuffer");
      const twins = [own, make(vk, "VkBuffer", {}, { twin: own })];
      const buffer = use(vk, own).end().submit();
      vk.destroy(twins[goes]!);
      vk.destroy(twins[goes]!.parts.memory!);
      vk.idle();
      buffer.submit();
    }
  },
  "a twin sampler in a descriptor outlasts its twin"(vk) {
    const first = make(vk, "VkSampler");
    const one = new OneDescriptor(vk, CONTENTS.sampler).write(
      make(vk, "VkSampler", {}, { twin: first }),
    );
    vk.destroy(first);
    one.bound().call("vkCmdDispatch").end().submit();
  },
  "a twin is not accused of leaking"(vk) {
    const doomed = new Device(vk.script);
    const first = make(doomed, "VkSampler");
    doomed.destroy(make(doomed, "VkSampler", {}, { twin: first }));
    doomed.close();
  },
  "the old swapchain may go while the new one's same image is pending"(vk) {
    const { old, successor } = swapchains(vk);
    const [image] = swapchainImages(vk, successor);
    const again = prepare(vk, "VkImage", image!);
    expectNotHeld(vk, use(vk, image!), old);
    again().end().submit();
  },
  "the same through a view"(vk) {
    const { old, successor } = swapchains(vk);
    const view = make(vk, "VkImageView", { image: swapchainImages(vk, successor)[0] });
    expectNotHeld(vk, use(vk, view), old);
  },
  "images that are asked for after the old swapchain has gone belong to the new one"(vk) {
    const { old, successor } = swapchains(vk);
    vk.destroy(old);
    expectHeld(vk, use(vk, swapchainImages(vk, successor)[0]!), successor);
  },
  "asking for the images twice makes no twins"(vk) {
    const swapchain = make(vk, "VkSwapchainKHR");
    swapchainImages(vk, swapchain);
    expectHeld(vk, use(vk, swapchainImages(vk, swapchain)[2]!), swapchain);
  },
  "an image dies with its swapchain"(vk) {
    const swapchain = make(vk, "VkSwapchainKHR");
    const record = prepare(vk, "VkImage", swapchainImages(vk, swapchain)[0]!);
    vk.destroy(swapchain);
    record({ raises: implicitId(PLACES.VkImage!) });
  },
  "an image that is bound to a swapchain holds it"(vk) {
    const swapchain = make(vk, "VkSwapchainKHR");
    const image = vk.create("vkCreateImage", {
      pCreateInfo: { pNext: new Link("VkImageSwapchainCreateInfoKHR", { swapchain }) },
    });
    const pNext = new Link("VkBindImageMemorySwapchainInfoKHR", { swapchain });
    vk.call("vkBindImageMemory2", { pBindInfos: [{ image, pNext }] });
    expectHeld(vk, use(vk, image), swapchain);
  },
  "beside an unknown extension, what is seen is still checked"(vk) {
    withUnknownExtension(vk, (newer) => {
      const object = make(newer, "VkBuffer");
      const record = prepare(newer, "VkBuffer", object);
      expectHeld(newer, use(newer, object), object);
      record({ raises: implicitId(PLACES.VkBuffer!) });
    });
  },
  "an unseen object in a descriptor, or behind a view, is not accused"(vk) {
    withUnknownExtension(vk, (newer) => {
      new OneDescriptor(newer)
        .write(makeUnseen(newer, "VkBuffer"))
        .bound()
        .call("vkCmdDispatch")
        .end()
        .submit();
      use(newer, make(newer, "VkImageView", { image: makeUnseen(newer, "VkImage") }))
        .end()
        .submit();
    });
  },
  "freeing memory after a let-through destroy of its pending buffer"(vk) {
    const object = make(vk, "VkBuffer");
    use(vk, object).end().submit();
    vk.destroy(object, { raises: IN_USE.VkBuffer, allow: true });
    vk.destroy(object.parts.memory!, { raises: IN_USE.VkDeviceMemory, allow: true });
  },
  "destroying a null, dead or unknown handle is silent"(vk) {
    const object = make(vk, "VkBuffer");
    vk.destroy(object);
    for (const buffer of [0, object, 0x7e57ab1e0]) vk.call("vkDestroyBuffer", { buffer });
  },
});
