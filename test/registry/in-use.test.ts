// Each way to destroy, free, reset or update what a recording holds, in each state of the recording.
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { argumentsAt } from "./support/arguments";
import {
  INVALID_AT_SUBMIT,
  IN_USE,
  POOL_RESET_IN_USE,
  SET_UPDATED_IN_USE,
} from "./support/constants";
import { CONTENTS, OneDescriptor, UNIFORM, type Content } from "./support/descriptors";
import {
  UNIVERSAL,
  familyFor,
  type CommandBuffer,
  type Device,
  type Handle,
} from "./support/device";
import { inScope } from "./support/in-scope";
import { BINDERS, any, creatorOf, make, makeWith, swapchainImages } from "./support/objects";
import { KINDS } from "./support/pipelines";
import { handlePlaces, type Place } from "./support/places";
import { casesFor, testCases, type Cases } from "./support/play";
import type { CallOptions } from "./support/script";

interface Hold {
  family: number;
  isPrimaryOnly?: boolean;
  /** Makes the objects, records their use, and returns the one that is to be lost. */
  record(vk: Device, buffer: CommandBuffer): Handle;
}

interface Loss extends Hold {
  /** Absent for the types that the specification has no such rule for. */
  id: string | undefined;
  verb: string;
  lose(vk: Device, object: Handle, options?: CallOptions): void;
}

const PLACES = Object.values(handlePlaces()).filter(({ member }) => !member.isUnchecked);
const placeOf = (type: string): Place =>
  PLACES.filter(({ member }) => member.type === type).sort(
    (a, b) => a.route.length - b.route.length,
  )[0]!;

function named(type: string, create = (vk: Device) => make(vk, type)): Hold {
  const place = placeOf(type);
  return {
    family: familyFor(place.command),
    isPrimaryOnly: RECORDED_COMMANDS.find(({ name }) => name === place.command)?.primaryOnly,
    record(vk, buffer) {
      const object = create(vk);
      inScope(buffer, place.command, argumentsAt(vk, buffer, place, object));
      return object;
    },
  };
}

const inDescriptor = (content: Content): Hold => ({
  family: UNIVERSAL,
  record(vk, buffer) {
    const object = make(vk, content.type);
    new OneDescriptor(vk, content)
      .write(object)
      .bound(KINDS.compute, undefined, buffer)
      .call("vkCmdDispatch");
    return object;
  },
});

const partOf = (hold: Hold, ...path: string[]): Hold => ({
  ...hold,
  record: (vk, buffer) => path.reduce((whole, part) => whole.parts[part]!, hold.record(vk, buffer)),
});

function swapchainImage(vk: Device): Handle {
  const swapchain = make(vk, "VkSwapchainKHR");
  return Object.assign(swapchainImages(vk, swapchain)[1]!, { parts: { swapchain } });
}

function swapchainView(vk: Device): Handle {
  const image = swapchainImage(vk);
  return Object.assign(make(vk, "VkImageView", { image }), { parts: { image } });
}

const boundBy = (type: string, binder: string) => (vk: Device) => {
  const object = makeWith(vk, creatorOf(type));
  object.parts.memory = make(vk, "VkDeviceMemory");
  vk.call(binder, BINDERS[type]![binder]!(object, object.parts.memory));
  return object;
};

const destroying = (type: string, hold: Hold): Loss => ({
  ...hold,
  id: IN_USE[type],
  verb: /Memory|DescriptorSet$/.test(type) ? "freed" : "destroyed",
  lose: (vk, object, options) => vk.destroy(object, options),
});

const BOUND_SET: Hold = {
  family: UNIVERSAL,
  record(vk, buffer) {
    const one = new OneDescriptor(vk).write(any(vk, "VkBuffer"));
    one.bindSet(buffer, KINDS.compute.bindPoint);
    return one.set;
  },
};

const updating = (lose: Loss["lose"]): Loss => ({
  ...BOUND_SET,
  id: SET_UPDATED_IN_USE,
  verb: "updated",
  lose,
});

const updatingByTemplate = (name: string) =>
  updating((vk, descriptorSet, options) => {
    const info = { templateType: 0, descriptorSetLayout: descriptorSet.parts.layout };
    const descriptorUpdateTemplate = make(vk, "VkDescriptorUpdateTemplate", info);
    const pData = UNIFORM.words(vk, any(vk, "VkBuffer"));
    vk.call(name, { descriptorSet, descriptorUpdateTemplate, pData }, options);
  });

const NAMED_TYPES = [...new Set(PLACES.map(({ member }) => member.type))].filter(
  (type) => !/(Pipeline|Set)Layout$|Template$/.test(type),
);

const LOSSES: Record<string, Loss> = {
  ...Object.fromEntries(NAMED_TYPES.map((type) => [type, destroying(type, named(type))])),
  ...Object.fromEntries(
    Object.entries(BINDERS).flatMap(([type, binders]) =>
      Object.keys(binders).map((binder) => [
        `memory bound by ${binder}`,
        destroying("VkDeviceMemory", partOf(named(type, boundBy(type, binder)), "memory")),
      ]),
    ),
  ),
  "a sampler in a set": destroying("VkSampler", inDescriptor(CONTENTS.sampler)),
  "a buffer view in a set": destroying(
    "VkBufferView",
    inDescriptor(CONTENTS["uniform texel buffer"]),
  ),
  "a tensor view in a set": destroying("VkTensorViewARM", inDescriptor(CONTENTS.tensor)),
  "a view's buffer": destroying(
    "VkBuffer",
    partOf(inDescriptor(CONTENTS["storage texel buffer"]), "buffer"),
  ),
  "a view's tensor": destroying("VkTensorARM", partOf(inDescriptor(CONTENTS.tensor), "tensor")),
  "a view's image": destroying("VkImage", partOf(named("VkImageView"), "image")),
  "a framebuffer's view": destroying("VkImageView", partOf(named("VkFramebuffer"), "pAttachments")),
  "the memory behind a framebuffer": destroying(
    "VkDeviceMemory",
    partOf(named("VkFramebuffer"), "pAttachments", "image", "memory"),
  ),
  "an acceleration structure's buffer": destroying(
    "VkBuffer",
    partOf(named("VkAccelerationStructureKHR"), "buffer"),
  ),
  "a micromap's buffer": destroying("VkBuffer", partOf(named("VkMicromapEXT"), "buffer")),
  "an image's swapchain": destroying(
    "VkSwapchainKHR",
    partOf(named("VkImage", swapchainImage), "swapchain"),
  ),
  "a view's swapchain": destroying(
    "VkSwapchainKHR",
    partOf(named("VkImageView", swapchainView), "image", "swapchain"),
  ),
  "a set's pool": destroying("VkDescriptorPool", partOf(BOUND_SET, "pool")),
  "a set's pool, reset": {
    ...partOf(BOUND_SET, "pool"),
    id: POOL_RESET_IN_USE,
    verb: "reset",
    lose: (vk, descriptorPool, options) =>
      vk.call("vkResetDescriptorPool", { descriptorPool }, options),
  },
  "a set, written": updating((vk, dstSet, options) => {
    const write = {
      dstSet,
      descriptorType: UNIFORM.descriptorType,
      ...UNIFORM.write(vk, any(vk, "VkBuffer")),
    };
    vk.call("vkUpdateDescriptorSets", { pDescriptorWrites: [write] }, options);
  }),
  "a set, copied to": updating((vk, dstSet, options) => {
    const srcSet = new OneDescriptor(vk).write(any(vk, "VkBuffer")).set;
    vk.call(
      "vkUpdateDescriptorSets",
      { pDescriptorCopies: [{ srcSet, dstSet, descriptorCount: 1 }] },
      options,
    );
  }),
  "a set, by template": updatingByTemplate("vkUpdateDescriptorSetWithTemplate"),
  "a set, by KHR template": updatingByTemplate("vkUpdateDescriptorSetWithTemplateKHR"),
};

function casesOf({ family, isPrimaryOnly, record, id, verb, lose }: Loss): Cases {
  const inUse = {
    raises: id,
    says: id ? [`"lost" ${verb} while pending work uses it`, "used by", "pending since"] : [],
  };
  const invalid = (...raises: string[]) => ({ raises, says: ["made invalid by"] });
  function holding(vk: Device, level?: "secondary") {
    const buffer = vk.recording(family, level);
    return { buffer, object: vk.name(record(vk, buffer), "lost") };
  }
  function executing(vk: Device) {
    const { buffer, object } = holding(vk, "secondary");
    const primary = vk
      .recording()
      .call("vkCmdExecuteCommands", { pCommandBuffers: [buffer.end()] });
    return { primary: primary.end(), object };
  }
  function waitFor(vk: Device, fence: Handle) {
    vk.call("vkWaitForFences", { pFences: [fence], waitAll: 1, timeout: -1 });
  }

  const whilePending: Cases = {
    "while pending, and after its fence"(vk) {
      const { buffer, object } = holding(vk);
      const [earlier, fence] = [make(vk, "VkFence"), make(vk, "VkFence")];
      vk.recording(family).end().submit({}, earlier);
      buffer.end().submit({}, fence);
      waitFor(vk, earlier);
      lose(vk, object, inUse);
      waitFor(vk, fence);
      lose(vk, object);
    },
  };
  const onAnyFamily: Cases = {
    "while other work is pending, which holds its like"(vk) {
      const { buffer, object } = holding(vk);
      const fence = make(vk, "VkFence");
      buffer.end().submit({}, fence);
      holding(vk).buffer.end().submit();
      waitFor(vk, fence);
      lose(vk, object);
    },
    "after the buffer is recorded anew"(vk) {
      const { buffer, object } = holding(vk);
      buffer.end().begin().end().submit();
      lose(vk, object);
      vk.idle();
      buffer.submit();
    },
    "before the end, and before the submit"(vk) {
      const [open, ended] = [holding(vk), holding(vk)];
      ended.buffer.end();
      lose(vk, open.object);
      open.buffer.end(invalid("vkEndCommandBuffer-commandBuffer-00059"));
      lose(vk, ended.object);
      ended.buffer.submit({
        raises: INVALID_AT_SUBMIT,
        says: [new RegExp(`"lost".* was ${verb}`), "used by"],
      });
      const pSubmits = [{ pCommandBufferInfos: [{ commandBuffer: ended.buffer }] }];
      vk.call(
        "vkQueueSubmit2",
        { queue: vk.queue(family), pSubmits },
        invalid("vkQueueSubmit2-commandBuffer-03874"),
      );
      ended.buffer.begin().end().submit();
    },
  };
  const onUniversalFamily: Cases = {
    "before the next command"(vk) {
      const { buffer, object } = holding(vk);
      lose(vk, object);
      buffer.call("vkCmdSetLineWidth", {}, invalid("vkCmdSetLineWidth-commandBuffer-recording"));
    },
  };
  const inSecondaries: Cases = {
    "in a secondary, before it is executed"(vk) {
      const { buffer, object } = holding(vk, "secondary");
      buffer.end();
      lose(vk, object);
      vk.recording().call(
        "vkCmdExecuteCommands",
        { pCommandBuffers: [buffer] },
        invalid("vkCmdExecuteCommands-pCommandBuffers-00089"),
      );
    },
    "in a secondary, while its primary is pending and after"(vk) {
      const { primary, object } = executing(vk);
      primary.submit();
      if (id) lose(vk, object, inUse);
      vk.idle();
      lose(vk, object);
      primary.submit(invalid(INVALID_AT_SUBMIT, "vkQueueSubmit-pCommandBuffers-00072"));
    },
  };
  return {
    ...(id ? whilePending : {}),
    ...onAnyFamily,
    ...(family === UNIVERSAL ? onUniversalFamily : {}),
    ...(family === UNIVERSAL && !isPrimaryOnly ? inSecondaries : {}),
  };
}

test("the cases break 30 different rules", () => {
  expect(new Set(Object.values(LOSSES).flatMap(({ id }) => id ?? [])).size).toBe(30);
});

testCases(casesFor(LOSSES, casesOf));
