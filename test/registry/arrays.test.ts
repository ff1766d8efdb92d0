// How much of a binding a shader's variable uses, and sets and updates that are very large.
import { expectHeld, expectHeldIf, expectNotHeld } from "./support/checks";
import { BindPoint, Descriptor, IN_USE } from "./support/constants";
import { CONTENTS, OneDescriptor, UNIFORM, unusable, writeOf } from "./support/descriptors";
import type { Device, Handle } from "./support/device";
import { allocateSet, any, make } from "./support/objects";
import { KINDS, pipeline, pipelineLayout, setLayout } from "./support/pipelines";
import { casesFor, testCases, type Cases } from "./support/play";
import type { CallOptions } from "./support/script";
import type { Variable } from "./support/spirv";
import { Link, Repeated, type Members } from "./support/values";

const DEAD = { raises: unusable("vkCmdDispatch") };

function dispatch(vk: Device, set: Handle, variables: Variable[], expected?: CallOptions) {
  const layout = pipelineLayout(vk, [set.parts.layout!]);
  const pipelineBindPoint = BindPoint.compute;
  return vk
    .recording()
    .call("vkCmdBindPipeline", {
      pipelineBindPoint,
      pipeline: pipeline(vk, KINDS.compute, layout, variables),
    })
    .call("vkCmdBindDescriptorSets", { pipelineBindPoint, layout, pDescriptorSets: [set] })
    .call("vkCmdDispatch", {}, expected);
}

/** Of uniform buffers. */
const setWith = (vk: Device, ...counts: number[]) =>
  allocateSet(
    vk,
    setLayout(
      vk,
      counts.map((descriptorCount) => ({ descriptorCount })),
    ),
  );

function write(
  vk: Device,
  set: Handle,
  dstBinding: number,
  dstArrayElement = 0,
  object = make(vk, "VkBuffer"),
): Handle {
  const pDescriptorWrites = [{ ...writeOf(vk, UNIFORM, object, set), dstBinding, dstArrayElement }];
  vk.call("vkUpdateDescriptorSets", { pDescriptorWrites });
  return object;
}

const copy = (vk: Device, members: Members) =>
  vk.call("vkUpdateDescriptorSets", { pDescriptorCopies: [members] });

/** Variables on a binding of four descriptors, and how many of those they use. */
const REACHES: Record<string, [Variable[], number]> = {
  "no array": [[{}], 1],
  "a shorter array": [[{ length: 2 }], 2],
  "an array of the same length": [[{ length: 4 }], 4],
  "a runtime array": [[{ length: Infinity }], 4],
  "aliases of three lengths": [[{ length: 2 }, { length: 3 }, {}], 3],
  "a longer alias that is unused": [[{ length: 2 }, { length: 4, isUnused: true }], 2],
};

const LENGTHS: Cases = {
  ...casesFor(REACHES, ([variables, used]) => ({
    [`uses ${used} of 4`](vk) {
      for (const element of [0, 1, 2, 3]) {
        const set = setWith(vk, 1, 4);
        const object = write(vk, set, 1, element);
        const buffer = dispatch(
          vk,
          set,
          variables.map((variable) => ({ ...variable, binding: 1 })),
        );
        expectHeldIf(element < used)(vk, buffer, object);
      }
    },
  })),
  ...casesFor({ upwards: [1, 2, 3], downwards: [3, 2, 1] }, (elements) => ({
    "an object in several elements is held through the one that is used"(vk) {
      const [set, object] = [setWith(vk, 4), make(vk, "VkBuffer")];
      for (const element of elements) write(vk, set, 0, element, object);
      expectHeld(vk, dispatch(vk, set, [{ length: 2 }]), object);
    },
  })),
  "of two recordings, only that with the longer array is spoilt"(vk) {
    const set = setWith(vk, 4);
    const object = write(vk, set, 0, 3);
    const shorter = dispatch(vk, set, [{ length: 3 }]).end();
    expectHeld(vk, dispatch(vk, set, [{ length: 4 }]), object);
    shorter.submit();
  },
};

const SAMPLER = { type: Descriptor.sampler };
const IMAGE = { type: Descriptor.sampledImage };

function combined(vk: Device, content: "combined image" | "combined sampler") {
  const object = make(vk, CONTENTS[content].type);
  return { object, set: new OneDescriptor(vk, CONTENTS[content]).write(object).set };
}

const SAMPLERS: Cases = {
  "may meet a dead view"(vk) {
    const { set, object } = combined(vk, "combined image");
    vk.destroy(object);
    dispatch(vk, set, [SAMPLER]).end().submit();
    dispatch(vk, set, [SAMPLER, IMAGE], DEAD);
  },
  "does not hold the view"(vk) {
    const { set, object } = combined(vk, "combined image");
    expectNotHeld(vk, dispatch(vk, set, [SAMPLER]), object);
  },
  "does not hold the view's image"(vk) {
    const { set, object } = combined(vk, "combined image");
    expectNotHeld(vk, dispatch(vk, set, [SAMPLER]), object.parts.image!);
  },
  "holds the sampler"(vk) {
    const { set, object } = combined(vk, "combined sampler");
    expectHeld(vk, dispatch(vk, set, [SAMPLER]), object);
  },
  "holds the view together with an image variable"(vk) {
    const { set, object } = combined(vk, "combined image");
    expectHeld(vk, dispatch(vk, set, [SAMPLER, IMAGE]), object);
  },
};

const FULL = 4096;
const ALL_OF = (binding: number) => [{ binding, length: Infinity }];

/** The shim keeps a set in chunks of 16 descriptors, each of which it makes at the first write. */
const SPARSE: Cases = {
  ...casesFor(
    {
      "the end of the first chunk": [0, 15],
      "the start of the second": [0, 16],
      "the start of a binding, within a chunk": [1, 0],
      "the end of a full binding": [1, FULL - 1],
      "the end of a last chunk that is short": [2, 4],
    } as const,
    ([binding, element]) => ({
      "alone is written, and held"(vk) {
        const set = setWith(vk, 20, FULL, 5);
        const object = write(vk, set, binding, element);
        expectHeld(vk, dispatch(vk, set, ALL_OF(binding)), object);
      },
    }),
  ),
  "a single descriptor is unwritten, whether or not its neighbour is"(vk) {
    const set = setWith(vk, FULL, 1, 1);
    dispatch(vk, set, [{ binding: 2 }], DEAD);
    write(vk, set, 1);
    dispatch(vk, set, [{ binding: 2 }], DEAD);
    write(vk, set, 2);
    dispatch(vk, set, [{ binding: 2 }]);
  },
  "a copy crosses chunks that are empty on either side"(vk) {
    const [srcSet, dstSet] = [setWith(vk, FULL), setWith(vk, FULL)];
    const [copied, replaced] = [write(vk, srcSet, 0, 100), write(vk, dstSet, 0, 1040)];
    copy(vk, { srcSet, dstSet, dstArrayElement: 1001, descriptorCount: 200 });
    expectNotHeld(vk, dispatch(vk, dstSet, ALL_OF(0)), replaced);
    expectHeld(vk, dispatch(vk, dstSet, ALL_OF(0)), copied);
  },
  "a copy from an empty chunk leaves a descriptor unwritten"(vk) {
    const dstSet = setWith(vk, 1);
    write(vk, dstSet, 0);
    dispatch(vk, dstSet, [{}]);
    copy(vk, { srcSet: setWith(vk, FULL), srcArrayElement: 100, dstSet, descriptorCount: 1 });
    dispatch(vk, dstSet, [{}], DEAD);
  },
  "the last of 40 immutable samplers is held"(vk) {
    const sampler = make(vk, "VkSampler");
    const pImmutableSamplers = [...Array<Handle>(39).fill(any(vk, "VkSampler")), sampler];
    const layout = setLayout(vk, [
      { descriptorType: Descriptor.sampler, descriptorCount: 40, pImmutableSamplers },
    ]);
    expectHeld(vk, dispatch(vk, allocateSet(vk, layout), [{ ...SAMPLER, length: 40 }]), sampler);
  },
  "a set that is freed in use goes on holding its far end"(vk) {
    const set = setWith(vk, FULL);
    const object = write(vk, set, 0, FULL - 1);
    dispatch(vk, set, ALL_OF(0)).end().submit();
    vk.destroy(set, { raises: IN_USE.VkDescriptorSet, allow: true });
    vk.destroy(object, { raises: IN_USE.VkBuffer });
  },
  "a descriptor after 16,384 others is followed"(vk) {
    const set = setWith(vk, FULL, FULL, FULL, FULL, 1);
    dispatch(vk, set, [{ binding: 4 }], DEAD);
    const [last, next] = [write(vk, set, 3, FULL - 1), write(vk, set, 4)];
    expectHeld(vk, dispatch(vk, set, ALL_OF(3)), last);
    expectHeld(vk, dispatch(vk, set, [{ binding: 4 }]), next);
  },
  "a binding of a million is followed, and so is its neighbour"(vk) {
    const set = setWith(vk, 1_000_000, 1);
    const [far, near] = [write(vk, set, 0, 999_999), write(vk, set, 1)];
    expectHeld(vk, dispatch(vk, set, ALL_OF(0)), far);
    expectHeld(vk, dispatch(vk, set, [{ binding: 1 }]), near);
  },
};

/** Each takes 64 KiB of the record. */
function fullWrites(vk: Device, dstSet: Handle, buffer: Handle, count: number): Repeated {
  const pBufferInfo = new Repeated([{ buffer, range: 16 }], FULL);
  return new Repeated([{ ...writeOf(vk, UNIFORM, buffer, dstSet), pBufferInfo }], count);
}

const LARGE_UPDATES: Cases = {
  "larger than the log is followed"(vk) {
    const [set, object] = [setWith(vk, FULL), make(vk, "VkBuffer")];
    vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: fullWrites(vk, set, object, 40) });
    expectHeld(vk, dispatch(vk, set, ALL_OF(0)), object);
  },
  "of 200,000 copies is followed"(vk) {
    const [srcSet, dstSet] = [setWith(vk, 1), setWith(vk, 1)];
    const [source, replaced] = [write(vk, srcSet, 0), write(vk, dstSet, 0)];
    const pDescriptorCopies = new Repeated([{ srcSet, dstSet, descriptorCount: 1 }], 200_000);
    vk.call("vkUpdateDescriptorSets", { pDescriptorCopies });
    expectNotHeld(vk, dispatch(vk, dstSet, [{}]), replaced);
    expectHeld(vk, dispatch(vk, dstSet, [{}]), source);
  },
};

describe("what is too large for a record is said, and draws no false error", () => {
  const tooLarge = (dstSet: Handle, vk: Device) => fullWrites(vk, dstSet, any(vk, "VkBuffer"), 400);
  describe("descriptors", () =>
    testCases(
      {
        "in one update"(vk) {
          const set = setWith(vk, FULL);
          const replaced = write(vk, set, 0);
          vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: tooLarge(set, vk) });
          expectNotHeld(vk, dispatch(vk, set, ALL_OF(0)), replaced);
        },
      },
      { stderr: /may have been missed: one update has more than 24 MiB of descriptors/ },
    ));
  describe("SPIR-V", () =>
    testCases(
      {
        "in one module"(vk) {
          const pCreateInfo = { codeSize: 25 << 20, pCode: new Repeated([0, 0], 25 << 17) };
          vk.create("vkCreateShaderModule", { pCreateInfo });
        },
      },
      { stderr: /may have been missed: one call has more than 24 MiB of SPIR-V/ },
    ));
  describe("but not", () =>
    testCases({
      "750,000 single writes to such descriptors"(vk) {
        const pNext = new Link("VkDescriptorSetLayoutBindingFlagsCreateInfo", {
          pBindingFlags: [4],
        });
        const set = allocateSet(vk, setLayout(vk, [{ descriptorCount: FULL }], { pNext }));
        const one = writeOf(vk, UNIFORM, any(vk, "VkBuffer"), set);
        vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: new Repeated([one], 750_000) });
      },
      "descriptors that are not followed anyway"(vk) {
        const pNext = new Link("VkDescriptorSetLayoutBindingFlagsCreateInfo", {
          pBindingFlags: [4],
        });
        const set = allocateSet(vk, setLayout(vk, [{ descriptorCount: FULL }], { pNext }));
        vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: tooLarge(set, vk) });
      },
    }));
});

testCases(
  casesFor(
    {
      "a variable's length": LENGTHS,
      "a sampler variable on a combined descriptor": SAMPLERS,
      "a sparse set": SPARSE,
      "an update": LARGE_UPDATES,
    },
    (cases) => cases,
  ),
);
