// An object of every type that outlives its device, and its nearest legal use.
import { OUTLIVES_DEVICE } from "./support/constants";
import { command } from "./support/declarations";
import { DESTROYERS, Device, type Handle } from "./support/device";
import { CREATORS, make, makeBinary, makeWith, swapchainImages } from "./support/objects";
import { casesFor, testCases, type Cases } from "./support/play";

type Maker = (vk: Device) => Handle;

const MAKERS: Record<string, Maker> = {
  ...Object.fromEntries(
    [...CREATORS.keys()]
      .flatMap((creator) => command(creator).names)
      .map((name): [string, Maker] => [name, (vk) => makeWith(vk, name)]),
  ),
  vkCreatePipelineBinariesKHR: makeBinary,
};

/** Leaves only `leaked`, out of all that `create` makes. */
function leaking(vk: Device, create: (doomed: Device) => Handle[]): Device {
  const doomed = new Device(vk.script);
  for (const leaked of create(doomed)) doomed.disown(leaked);
  doomed.cleanUp();
  return doomed;
}

const casesOf = (create: Maker): Cases => ({
  "destroyed in time": (vk) => void create(vk),
  leaked(vk) {
    leaking(vk, (doomed) => [doomed.name(create(doomed), "leaked")]).close({
      raises: OUTLIVES_DEVICE,
      says: ['"leaked"'],
    });
  },
});

test("every type that has a destroying command is made", () => {
  expect(new Set([...CREATORS.values(), "VkPipelineBinaryKHR"])).toEqual(
    new Set(DESTROYERS.keys()),
  );
});

testCases({
  ...casesFor(MAKERS, casesOf),
  "one finding for each type and creating line"(vk) {
    const made = [
      ["VkSampler", 0],
      ["VkSampler", 1],
      ["VkSampler", 0],
      ["VkQueryPool", 0],
      ["VkSampler", 0],
    ] as const;
    leaking(vk, (doomed) => made.map(([type, line]) => make(doomed, type, {}, { line }))).close({
      raises: Array(3).fill(OUTLIVES_DEVICE),
      says: ["and 2 more from the same line are alive"],
    });
  },
  "the sets of a pool are no leaks of their own"(vk) {
    leaking(vk, (doomed) => [make(doomed, "VkDescriptorSet").parts.pool!]).close({
      raises: OUTLIVES_DEVICE,
    });
  },
  "nor are the images of a swapchain"(vk) {
    leaking(vk, (doomed) => {
      const swapchain = make(doomed, "VkSwapchainKHR");
      swapchainImages(doomed, swapchain);
      return [swapchain];
    }).close({ raises: OUTLIVES_DEVICE });
  },
  "another device's objects are not this one's leaks"(vk) {
    leaking(vk, (doomed) => {
      make(vk, "VkBuffer");
      make(doomed, "VkBuffer");
      return [];
    }).close();
  },
  ...casesFor(Object.fromEntries(CREATORS), (_, creator) => ({
    "a failure makes nothing"(vk) {
      leaking(vk, (doomed) => [makeWith(doomed, creator, {}, { result: -1 })]).close();
    },
  })),
});
