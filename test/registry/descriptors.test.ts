// Each type of descriptor, by each way of writing it, and the commands that unbind sets.
import { usualArguments } from "./support/arguments";
import { expectHeld, expectHeldIf, expectNotHeld } from "./support/checks";
import { BindPoint, Descriptor, Stage } from "./support/constants";
import {
  CONTENTS,
  OneDescriptor,
  UNIFORM,
  unusable,
  writeOf,
  type Content,
} from "./support/descriptors";
import { UNIVERSAL, type CommandBuffer, type Device } from "./support/device";
import { inScope } from "./support/in-scope";
import { allocateSet, any, make } from "./support/objects";
import { FOR_PUSHING, KINDS, pipeline, pipelineLayout, setLayout } from "./support/pipelines";
import { casesFor, testCases, type Cases } from "./support/play";
import { Link, UNREADABLE, type Members, type Value } from "./support/values";

const DEAD = { raises: unusable("vkCmdDispatch") };
const dispatch = (buffer: CommandBuffer) => buffer.call("vkCmdDispatch");

/** The data starts after a gap, as a template's offset allows. */
const entryOf = ({ descriptorType }: Content) => ({
  descriptorType,
  descriptorCount: 1,
  offset: 16,
  stride: 24,
});
const dataOf = (vk: Device, content: Content, object: Value) => [
  UNREADABLE,
  UNREADABLE,
  ...content.words(vk, object),
];

const WRITERS: Record<string, (vk: Device, one: OneDescriptor, object: Value) => void> = {
  written: (_, one, object) => one.write(object),
  "written beside garbage"(vk, one, object) {
    const ignored = {
      pImageInfo: UNREADABLE,
      pBufferInfo: UNREADABLE,
      pTexelBufferView: UNREADABLE,
    };
    one.write(object, { ...ignored, ...one.content.write(vk, object) });
  },
  copied(vk, one, object) {
    const source = new OneDescriptor(vk, one.content).write(object).set;
    vk.call("vkUpdateDescriptorSets", {
      pDescriptorCopies: [{ srcSet: source, dstSet: one.set, descriptorCount: 1 }],
    });
    vk.destroy(source);
  },
  "by template"(vk, one, object) {
    const info = {
      templateType: 0,
      descriptorSetLayout: one.setLayout,
      pipelineLayout: UNREADABLE,
      pDescriptorUpdateEntries: [entryOf(one.content)],
    };
    const descriptorUpdateTemplate = make(vk, "VkDescriptorUpdateTemplate", info);
    const pData = dataOf(vk, one.content, object);
    vk.call("vkUpdateDescriptorSetWithTemplate", {
      descriptorSet: one.set,
      descriptorUpdateTemplate,
      pData,
    });
    vk.destroy(descriptorUpdateTemplate);
  },
};

/** The specification does not say how a template lays out a tensor view. */
const fitting = <Way>(content: Content, ways: Record<string, Way>) =>
  Object.fromEntries(
    Object.entries(ways).filter(([name]) => content !== CONTENTS.tensor || !/template/i.test(name)),
  );

const setCases = (content: Content): Cases =>
  casesFor(fitting(content, WRITERS), (write) => ({
    "held, and then dead"(vk) {
      const one = new OneDescriptor(vk, content);
      const object = make(vk, content.type);
      write(vk, one, object);
      const later = one.bound();
      expectHeld(vk, dispatch(one.bound()), object);
      later.call("vkCmdDispatch", {}, DEAD);
    },
    "replaced by a null descriptor or another"(vk) {
      const object = make(vk, content.type);
      const one = new OneDescriptor(vk, content).write(object);
      write(vk, one, content.type === "VkSampler" ? make(vk, "VkSampler") : 0);
      expectNotHeld(vk, dispatch(one.bound()), object);
    },
  }));

function pushing(vk: Device, content: Content, binding: Members = {}) {
  const { descriptorType } = content;
  const layout = pipelineLayout(vk, [setLayout(vk, [{ descriptorType, ...binding }], FOR_PUSHING)]);
  const pipelineBindPoint = BindPoint.compute;
  const bound = pipeline(vk, KINDS.compute, layout, [{ type: descriptorType }]);
  const buffer = vk.recording().call("vkCmdBindPipeline", { pipelineBindPoint, pipeline: bound });
  const info = {
    pipelineBindPoint,
    pipelineLayout: layout,
    descriptorSetLayout: UNREADABLE,
    pDescriptorUpdateEntries: [entryOf(content)],
  };
  const descriptorUpdateTemplate = make(vk, "VkDescriptorUpdateTemplate", info);
  const writes = (object: Value) => ({
    layout,
    pDescriptorWrites: [writeOf(vk, content, object, UNREADABLE)],
  });
  const data = (object: Value) => ({
    layout,
    descriptorUpdateTemplate,
    pData: dataOf(vk, content, object),
  });
  return (name: string, object: Value) => {
    const given = {
      vkCmdPushDescriptorSet: () => ({ pipelineBindPoint, ...writes(object) }),
      vkCmdPushDescriptorSet2: () => ({
        pPushDescriptorSetInfo: { stageFlags: Stage.compute, ...writes(object) },
      }),
      vkCmdPushDescriptorSetWithTemplate: () => data(object),
      vkCmdPushDescriptorSetWithTemplate2: () => ({
        pPushDescriptorSetWithTemplateInfo: data(object),
      }),
    }[name]!();
    return dispatch(buffer.call(name, given));
  };
}

const PUSHERS = Object.fromEntries(
  ["", "2", "WithTemplate", "WithTemplate2"].map((suffix) =>
    Array(2).fill(`vkCmdPushDescriptorSet${suffix}`),
  ),
) as Record<string, string>;

const pushCases = (content: Content): Cases =>
  casesFor(fitting(content, PUSHERS), (name) => ({
    held(vk) {
      const object = make(vk, content.type);
      expectHeld(vk, pushing(vk, content)(name, object), object);
    },
  }));

const PUSHABLE = Object.fromEntries(
  Object.entries(CONTENTS).filter(([name]) => !name.startsWith("dynamic")),
);

/** The member of `VkDescriptorImageInfo` that a type ignores, filled with a live object. */
const IGNORING = {
  "the sampler of a sampled image": {
    ...CONTENTS["combined sampler"],
    descriptorType: Descriptor.sampledImage,
  },
  "the view of a sampler": { ...CONTENTS["combined image"], descriptorType: Descriptor.sampler },
};

const immutable = (vk: Device) => ({ pImmutableSamplers: [any(vk, "VkSampler")] });

const UNBINDERS = [
  "vkCmdSetDescriptorBufferOffsetsEXT",
  "vkCmdSetDescriptorBufferOffsets2EXT",
  "vkCmdBindDescriptorBufferEmbeddedSamplersEXT",
  "vkCmdBindDescriptorBufferEmbeddedSamplers2EXT",
  "vkCmdBindSamplerHeapEXT",
  "vkCmdBindResourceHeapEXT",
  "vkCmdPushDataEXT",
  "vkCmdPushDescriptorSet",
  "vkCmdPushDescriptorSet2",
  "vkCmdPushDescriptorSetWithTemplate",
  "vkCmdPushDescriptorSetWithTemplate2",
];

const afterSecondary = (buffer: CommandBuffer) =>
  buffer.call("vkCmdExecuteCommands", {
    pCommandBuffers: [buffer.vk.recording(UNIVERSAL, "secondary").end()],
  });

const mapOnHost = (vk: Device, { set }: OneDescriptor) =>
  vk.call("vkGetDescriptorSetHostMappingVALVE", {
    descriptorSet: set,
    ppData: vk.script.cells(1)[0]!.address,
  });

testCases({
  ...casesFor(CONTENTS, setCases),
  ...casesFor(PUSHABLE, pushCases),
  ...casesFor(IGNORING, (content) => ({
    ...casesFor(WRITERS, (write) => ({
      "is not held"(vk) {
        const [one, object] = [new OneDescriptor(vk, content), make(vk, content.type)];
        write(vk, one, object);
        expectNotHeld(vk, dispatch(one.bound()), object);
      },
    })),
    ...casesFor(PUSHERS, (name) => ({
      "is not held"(vk) {
        const object = make(vk, content.type);
        expectNotHeld(vk, pushing(vk, content)(name, object), object);
      },
    })),
  })),
  ...casesFor(WRITERS, (write) => ({
    "an immutable sampler is held in place of the one written"(vk) {
      const one = new OneDescriptor(vk, CONTENTS["combined sampler"], immutable(vk));
      const ignored = make(vk, "VkSampler");
      write(vk, one, ignored);
      expectNotHeld(vk, dispatch(one.bound()), ignored);
      expectHeld(vk, dispatch(one.bound()), any(vk, "VkSampler"));
    },
  })),
  ...casesFor(PUSHERS, (name) => ({
    "the sampler of an immutable binding is not read"(vk) {
      const ignored = make(vk, "VkSampler");
      expectNotHeld(
        vk,
        pushing(vk, CONTENTS["combined sampler"], immutable(vk))(name, ignored),
        ignored,
      );
    },
  })),
  "an immutable sampler alone needs no write"(vk) {
    const one = new OneDescriptor(vk, CONTENTS.sampler, immutable(vk));
    expectHeld(vk, dispatch(one.bound()), any(vk, "VkSampler"));
  },
  "other types ignore pImmutableSamplers"(vk) {
    const object = make(vk, "VkBuffer");
    expectHeld(
      vk,
      dispatch(
        new OneDescriptor(vk, UNIFORM, { pImmutableSamplers: UNREADABLE }).write(object).bound(),
      ),
      object,
    );
  },
  "a mutable descriptor holds what was written last"(vk) {
    const one = new OneDescriptor(vk, UNIFORM, { descriptorType: Descriptor.mutable });
    const [view, object] = [make(vk, "VkImageView"), make(vk, "VkBuffer")];
    vk.call("vkUpdateDescriptorSets", {
      pDescriptorWrites: [writeOf(vk, CONTENTS["sampled image"], view, one.set)],
    });
    expectNotHeld(vk, dispatch(one.write(object).bound()), view);
    expectHeld(vk, dispatch(one.bound()), object);
  },
  "an inline block needs no write, and its bytes are no handles"(vk) {
    const binding = { descriptorType: Descriptor.inlineUniformBlock, descriptorCount: 8 };
    const one = new OneDescriptor(vk, UNIFORM, binding);
    dispatch(one.bound()).end();
    const object = make(vk, "VkBuffer");
    const pNext = new Link("VkWriteDescriptorSetInlineUniformBlock", {
      dataSize: 8,
      pData: [object],
    });
    expectNotHeld(vk, dispatch(one.write(object, { ...binding, pNext }).bound()), object);
  },
  ...casesFor(Object.fromEntries(UNBINDERS.map((name) => [name, name])), (name) => ({
    "takes the place of a bound set"(vk) {
      const buffer = new OneDescriptor(vk).bound(KINDS.graphics);
      buffer.call(name, usualArguments(vk, buffer, name));
      inScope(buffer, "vkCmdDraw").end();
    },
  })),
  "binding descriptor buffers leaves the sets bound"(vk) {
    const name = "vkCmdBindDescriptorBuffersEXT";
    const bindBuffers = (buffer: CommandBuffer) =>
      buffer.call(name, usualArguments(vk, buffer, name));
    const object = make(vk, "VkBuffer");
    bindBuffers(new OneDescriptor(vk).bound()).call("vkCmdDispatch", {}, DEAD);
    expectHeld(vk, dispatch(bindBuffers(new OneDescriptor(vk).write(object).bound())), object);
  },
  ...casesFor(Object.fromEntries(UNBINDERS.slice(0, 4).map((name) => [name, name])), (name) => ({
    "for graphics leaves a compute set bound"(vk) {
      const buffer = new OneDescriptor(vk).bound();
      buffer.call(name, usualArguments(vk, buffer, name)).call("vkCmdDispatch", {}, DEAD);
    },
  })),
  "a set beyond the 32nd is followed"(vk) {
    const one = new OneDescriptor(vk);
    const layout = pipelineLayout(vk, Array(41).fill(one.setLayout));
    const pipelineBindPoint = BindPoint.compute;
    const bound = pipeline(vk, KINDS.compute, layout, [{ set: 40 }]);
    const record = () =>
      vk
        .recording()
        .call("vkCmdBindPipeline", { pipelineBindPoint, pipeline: bound })
        .call("vkCmdBindDescriptorSets", {
          pipelineBindPoint,
          layout,
          firstSet: 40,
          pDescriptorSets: [one.set],
        });
    record().call("vkCmdDispatch", {}, DEAD);
    const object = make(vk, "VkBuffer");
    one.write(object);
    expectHeld(vk, dispatch(record()), object);
  },
  "the last of 70,000 handles in one command is checked"(vk) {
    const [live, dead] = [make(vk, "VkBuffer"), make(vk, "VkBuffer")];
    vk.destroy(dead);
    const pBuffers = [...Array(70_000).fill(live), dead];
    const raises = "vkCmdBindVertexBuffers-pBuffers-parameter";
    vk.recording().call(
      "vkCmdBindVertexBuffers",
      { pBuffers },
      { raises, says: ["pBuffers[70000]"] },
    );
  },
  "a recording that an unused descriptor has not spoilt is still spoilt by a used one"(vk) {
    const layout = setLayout(vk, [{}, {}]);
    const [set, used, unused] = [
      allocateSet(vk, layout),
      make(vk, "VkBuffer"),
      make(vk, "VkBuffer"),
    ];
    const pDescriptorWrites = [used, unused].map((object, dstBinding) => ({
      ...writeOf(vk, UNIFORM, object, set),
      dstBinding,
    }));
    vk.call("vkUpdateDescriptorSets", { pDescriptorWrites });
    const bind = { pipelineBindPoint: BindPoint.compute, layout: pipelineLayout(vk, [layout]) };
    const secondary = vk
      .recording(UNIVERSAL, "secondary")
      .call("vkCmdBindPipeline", {
        pipelineBindPoint: BindPoint.compute,
        pipeline: pipeline(vk, KINDS.compute, bind.layout, [{}]),
      })
      .call("vkCmdBindDescriptorSets", { ...bind, pDescriptorSets: [set] });
    const primary = vk
      .recording()
      .call("vkCmdExecuteCommands", { pCommandBuffers: [dispatch(secondary).end()] });
    vk.destroy(unused);
    primary.call("vkCmdSetLineWidth");
    vk.destroy(used);
    primary.call("vkCmdSetLineWidth", {}, { raises: "vkCmdSetLineWidth-commandBuffer-recording" });
  },
  "vkCmdExecuteCommands leaves nothing bound"(vk) {
    const object = make(vk, "VkBuffer");
    const [unwritten, written] = [new OneDescriptor(vk), new OneDescriptor(vk).write(object)];
    dispatch(afterSecondary(unwritten.bound().call("vkCmdDispatch", {}, DEAD))).end();
    expectNotHeld(vk, dispatch(afterSecondary(written.bound())), object);
  },
  "after vkCmdExecuteCommands a new pipeline does not use the old set"(vk) {
    const one = new OneDescriptor(vk);
    const bind = { pipelineBindPoint: BindPoint.compute, pipeline: one.pipeline() };
    const buffer = dispatch(afterSecondary(one.bound()).call("vkCmdBindPipeline", bind));
    one.bindSet(buffer, BindPoint.compute).call("vkCmdDispatch", {}, DEAD);
  },
  "what a draw used before vkCmdExecuteCommands stays held"(vk) {
    const object = make(vk, "VkBuffer");
    expectHeld(vk, afterSecondary(dispatch(new OneDescriptor(vk).write(object).bound())), object);
  },
  "a refused vkCmdExecuteCommands unbinds nothing"(vk) {
    const pCommandBuffers = [vk.recording(UNIVERSAL, "secondary")];
    new OneDescriptor(vk)
      .bound()
      .call(
        "vkCmdExecuteCommands",
        { pCommandBuffers },
        { raises: "vkCmdExecuteCommands-pCommandBuffers-00089" },
      )
      .call("vkCmdDispatch", {}, DEAD);
  },
  "a set that the host has mapped needs no write, unlike its neighbour"(vk) {
    const [mapped, other] = [new OneDescriptor(vk), new OneDescriptor(vk)];
    mapped.bound().call("vkCmdDispatch", {}, DEAD);
    mapOnHost(vk, mapped);
    dispatch(mapped.bound()).end().submit();
    other.bound().call("vkCmdDispatch", {}, DEAD);
  },
  "a set that the host has mapped no longer holds what was written"(vk) {
    const object = make(vk, "VkBuffer");
    const one = new OneDescriptor(vk).write(object);
    mapOnHost(vk, one);
    expectNotHeld(vk, dispatch(one.bound()), object);
    expectHeld(vk, dispatch(one.bound()), one.set);
  },
  "mapping a set on the host is no update"(vk) {
    const one = new OneDescriptor(vk).write(make(vk, "VkBuffer"));
    const buffer = dispatch(one.bound()).end().submit();
    mapOnHost(vk, one);
    vk.idle();
    buffer.submit();
  },
  ...casesFor(
    { vertex: Stage.vertex, compute: Stage.compute, both: Stage.vertex | Stage.compute },
    (stageFlags) => ({
      "vkCmdBindDescriptorSets2 binds for those stages"(vk) {
        for (const [kind, draw] of [
          [KINDS.graphics, "vkCmdDraw"],
          [KINDS.compute, "vkCmdDispatch"],
        ] as const) {
          const object = make(vk, "VkBuffer");
          const one = new OneDescriptor(vk).write(object);
          const pBindDescriptorSetsInfo = {
            stageFlags,
            layout: one.layout,
            pDescriptorSets: [one.set],
          };
          const buffer = vk
            .recording()
            .call("vkCmdBindPipeline", {
              pipelineBindPoint: kind.bindPoint,
              pipeline: one.pipeline(kind),
            })
            .call("vkCmdBindDescriptorSets2", { pBindDescriptorSetsInfo });
          expectHeldIf((stageFlags & kind.stage) !== 0)(vk, inScope(buffer, draw), object);
        }
      },
    }),
  ),
});
