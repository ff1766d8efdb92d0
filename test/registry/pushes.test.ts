// Push descriptors against their layout and the shader, by each command that pushes.
import { usualArguments } from "./support/arguments";
import { expectHeld, expectHeldIf, expectNotHeld } from "./support/checks";
import { BindPoint, Descriptor, IN_USE, Stage } from "./support/constants";
import { CONTENTS, OneDescriptor, UNIFORM, unusable, writeOf } from "./support/descriptors";
import { UNIVERSAL } from "./support/device";
import { make } from "./support/objects";
import {
  FOR_PUSHING,
  KINDS,
  pipeline,
  pipelineLayout,
  setLayout,
  shaderInfo,
} from "./support/pipelines";
import { casesFor, testCases } from "./support/play";
import { Link } from "./support/values";

const UNPUSHED = {
  raises: unusable("vkCmdDispatch"),
  says: ["binding 1 of set 0, which was never pushed"],
};
const pipelineBindPoint = BindPoint.compute;
const PARTIALLY_BOUND = 4;

const COMMANDS = Object.fromEntries(
  ["", "2", "WithTemplate", "WithTemplate2"].map((suffix) =>
    Array(2).fill(`vkCmdPushDescriptorSet${suffix}`),
  ),
);

/** A recording with a pipeline whose only set is pushed. */
class Pusher {
  constructor(vk, command, bindings, variables, pBindingFlags) {
    const pNext =
      pBindingFlags && new Link("VkDescriptorSetLayoutBindingFlagsCreateInfo", { pBindingFlags });
    this.newLayout = (given = bindings) =>
      pipelineLayout(vk, [setLayout(vk, given, { ...FOR_PUSHING, pNext })]);
    Object.assign(this, { vk, command, layout: this.newLayout() });
    this.bound = {
      pipelineBindPoint,
      pipeline: pipeline(vk, KINDS.compute, this.layout, variables),
    };
    this.buffer = vk.recording().call("vkCmdBindPipeline", this.bound);
  }

  push(
    dstBinding,
    object,
    { dstArrayElement = 0, content = UNIFORM, layout = this.layout, ...expected } = {},
  ) {
    const { vk, command } = this;
    const place = { dstBinding, dstArrayElement };
    let given = { layout, pDescriptorWrites: [{ ...writeOf(vk, content, object), ...place }] };
    if (command.includes("Template")) {
      const entry = {
        ...place,
        descriptorType: content.descriptorType,
        descriptorCount: 1,
        stride: 24,
      };
      const info = { pipelineBindPoint, pipelineLayout: layout, pDescriptorUpdateEntries: [entry] };
      const descriptorUpdateTemplate = make(vk, "VkDescriptorUpdateTemplate", info);
      given = { layout, descriptorUpdateTemplate, pData: content.words(vk, object) };
    }
    const info = `p${command.slice(5, -1)}Info`;
    const members = command.endsWith("2")
      ? { [info]: command.includes("Template") ? given : { ...given, stageFlags: Stage.compute } }
      : command.includes("Template")
        ? given
        : { ...given, pipelineBindPoint };
    this.buffer.call(command, members, expected);
    return this;
  }

  dispatch(expected) {
    return this.buffer.call("vkCmdDispatch", {}, expected);
  }
}

const BOTH = [{ binding: 0 }, { binding: 1 }];

const casesOf = (command) => {
  const pair = (vk, variables = BOTH, flags) => new Pusher(vk, command, [{}, {}], variables, flags);
  const buffer = (vk) => make(vk, "VkBuffer");
  const withSampler = (vk, content, sampler) =>
    new Pusher(
      vk,
      command,
      [{ descriptorType: content.descriptorType, pImmutableSamplers: [sampler] }],
      [{ type: content.descriptorType }],
    );
  const deadId = (id) =>
    ({
      vkCmdPushDescriptorSetWithTemplate: `${command}-pData-01686`,
      vkCmdPushDescriptorSetWithTemplate2: "VkPushDescriptorSetWithTemplateInfo-pData-01686",
    })[command] ?? id;
  return {
    ...casesFor({ "a partially bound array": PARTIALLY_BOUND, "a plain array": 0 }, (flags) => ({
      "holds its elements only if it must be valid"(vk) {
        const second = buffer(vk);
        const pusher = new Pusher(vk, command, [{ descriptorCount: 2 }], [{ length: 2 }], [flags]);
        pusher.push(0, buffer(vk)).push(0, second, { dstArrayElement: 1 });
        expectHeldIf(flags === 0)(vk, pusher.dispatch(), second);
      },
    })),
    "what a partially bound binding has is held by the next command that names it"(vk) {
      const dstBuffer = buffer(vk);
      const pusher = pair(vk, BOTH, [PARTIALLY_BOUND, 0]).push(0, dstBuffer);
      expectHeld(vk, pusher.buffer.call("vkCmdFillBuffer", { dstBuffer }), dstBuffer);
    },
    "an element runs over into a binding with other flags"(vk) {
      const object = buffer(vk);
      const pusher = pair(vk, BOTH, [PARTIALLY_BOUND, 0]).push(0, object, { dstArrayElement: 1 });
      expectHeld(vk, pusher.dispatch(), object);
    },
    "a used binding must be pushed, by any push before"(vk) {
      const pusher = pair(vk).push(0, buffer(vk));
      pusher.dispatch(UNPUSHED);
      pusher.push(1, buffer(vk)).dispatch();
      pusher.push(0, buffer(vk)).dispatch().end();
    },
    "an unused, partially bound or null one need not be"(vk) {
      pair(vk, [{ binding: 0 }])
        .push(0, buffer(vk))
        .dispatch()
        .end();
      pair(vk, BOTH, [0, PARTIALLY_BOUND]).push(0, buffer(vk)).dispatch().end();
      pair(vk).push(0, buffer(vk)).push(1, 0).dispatch().end();
    },
    "pushes last under an identical layout, and not under another"(vk) {
      const pusher = pair(vk).push(1, buffer(vk));
      pusher.push(0, buffer(vk), { layout: pusher.newLayout() }).dispatch();
      pusher.push(0, buffer(vk), { layout: pusher.newLayout([{}]) });
      pusher.push(0, buffer(vk)).dispatch(UNPUSHED);
    },
    "pushes end with a bind of that set, or with a secondary"(vk) {
      const bound = pair(vk).push(1, buffer(vk));
      new OneDescriptor(vk).bindSet(bound.buffer, pipelineBindPoint);
      bound.push(0, buffer(vk)).dispatch(UNPUSHED);
      const executing = pair(vk).push(1, buffer(vk));
      executing.buffer
        .call("vkCmdExecuteCommands", {
          pCommandBuffers: [vk.recording(UNIVERSAL, "secondary").end()],
        })
        .call("vkCmdBindPipeline", executing.bound);
      executing.push(0, buffer(vk)).dispatch(UNPUSHED);
    },
    "pushes last beside the offsets of descriptor buffers"(vk) {
      const pusher = pair(vk).push(1, buffer(vk));
      const name = "vkCmdSetDescriptorBufferOffsetsEXT";
      pusher.buffer.call(name, {
        ...usualArguments(vk, pusher.buffer, name),
        pipelineBindPoint,
        firstSet: 1,
      });
      pusher.push(0, buffer(vk)).dispatch().end();
    },
    "the layout may go, and its handle come back, while the buffer records"(vk) {
      const [first, second] = [buffer(vk), buffer(vk)];
      const pusher = pair(vk).push(0, first);
      vk.destroy(pusher.layout);
      const layout = pusher.newLayout();
      pusher.push(1, second, { layout });
      vk.destroy(layout);
      pusher.dispatch().end().submit();
      for (const object of [first, second]) vk.destroy(object, { raises: IN_USE.VkBuffer });
    },
    "an immutable sampler is held, also once the layout has gone"(vk) {
      const [sampler, content] = [make(vk, "VkSampler"), CONTENTS["combined image"]];
      const pusher = withSampler(vk, content, sampler).push(0, make(vk, "VkImageView"), {
        content,
      });
      vk.destroy(pusher.layout);
      expectHeld(vk, pusher.dispatch(), sampler);
    },
    "so is a lone one that a shader uses, and it must live until the draw"(vk) {
      const [held, gone] = [make(vk, "VkSampler"), make(vk, "VkSampler")];
      const late = withSampler(vk, CONTENTS.sampler, gone);
      vk.destroy(gone);
      late.dispatch({ raises: unusable("vkCmdDispatch"), says: ["immutable sampler"] });
      expectHeld(vk, withSampler(vk, CONTENTS.sampler, held).dispatch(), held);
    },
    "one that no shader uses is not"(vk) {
      const sampler = make(vk, "VkSampler");
      const bindings = [{}, { descriptorType: Descriptor.sampler, pImmutableSamplers: [sampler] }];
      expectNotHeld(
        vk,
        new Pusher(vk, command, bindings, [{}]).push(0, buffer(vk)).dispatch(),
        sampler,
      );
    },
    "something must be pushed, unless no shader uses the set"(vk) {
      pair(vk, [{}]).dispatch({ raises: "vkCmdDispatch-None-08600", says: ["never pushed"] });
      pair(vk, []).dispatch().end();
    },
    "a shader object whose set is in a descriptor buffer needs no push"(vk) {
      const pusher = pair(vk, [{}]).push(0, buffer(vk));
      const info = shaderInfo(
        Stage.compute,
        [{ binding: 1 }],
        [setLayout(vk, [{}, {}], { flags: 0x10 })],
      );
      const name = "vkCmdSetDescriptorBufferOffsetsEXT";
      pusher.buffer
        .call(name, { ...usualArguments(vk, pusher.buffer, name), pipelineBindPoint })
        .call("vkCmdBindShadersEXT", {
          pStages: [Stage.compute],
          pShaders: [vk.create("vkCreateShadersEXT", { pCreateInfos: [info] })],
        });
      pusher.dispatch().end();
    },
    "a gap is found after the layout's handle has come back as a smaller one"(vk) {
      const pusher = pair(vk).push(0, buffer(vk));
      vk.destroy(pusher.layout);
      pusher.newLayout([{}]);
      pusher.dispatch(UNPUSHED);
    },
    "the sampler of a partially bound binding is not"(vk) {
      const sampler = make(vk, "VkSampler");
      const bindings = [{}, { descriptorType: Descriptor.sampler, pImmutableSamplers: [sampler] }];
      const pusher = new Pusher(vk, command, bindings, [{}], [0, PARTIALLY_BOUND]);
      expectNotHeld(vk, pusher.push(0, buffer(vk)).dispatch(), sampler);
    },
    ...casesFor(
      {
        sampler: "VkWriteDescriptorSet-descriptorType-00325",
        "sampled image": "VkWriteDescriptorSet-descriptorType-02996",
        "input attachment": "VkWriteDescriptorSet-descriptorType-07683",
        "uniform texel buffer": "VkWriteDescriptorSet-descriptorType-02994",
        "storage buffer": "VkDescriptorBufferInfo-buffer-parameter",
      },
      (id, name) => ({
        "may be pushed only while it lives"(vk) {
          const content = CONTENTS[name];
          const object = make(vk, content.type);
          const bindings = [{ descriptorType: content.descriptorType }];
          new Pusher(vk, command, bindings, []).push(0, object, { content }).buffer.end();
          const later = new Pusher(vk, command, bindings, []);
          vk.destroy(object);
          later.push(0, object, { content, raises: deadId(id) });
        },
      }),
    ),
  };
};

testCases(casesFor(COMMANDS, casesOf));
