// Holds the shim's copies of what is bound, pushed and written to the checker's originals: random
// programs must draw the same findings with and without `always_ask`.
import fc from "fast-check";
import { MODES } from "../harness/puppet";
import { Dice } from "../layer/random/dice";
import { BindPoint, Descriptor } from "./support/constants";
import { Device } from "./support/device";
import { allocateSet, make } from "./support/objects";
import { FOR_PUSHING, KINDS, pipeline, pipelineLayout, setLayout } from "./support/pipelines";
import { idsDrawnBy } from "./support/play";
import { Script } from "./support/script";
import { Link } from "./support/values";

const ALLOW = { allow: true };
const pipelineBindPoint = BindPoint.compute;
const [ONE_TIME, SIMULTANEOUS] = [1, 4];
const [AFTER_BIND, WHILE_PENDING, PARTIAL] = [1, 2, 4];
const VARIABLES = [0, 1].flatMap((set) => [
  { set, binding: 0 },
  { set, binding: 1 },
  { set, binding: 2, length: 2 },
  { set, binding: 3, type: Descriptor.sampler },
]);

/** Set 0 is bound, and set 1 pushed. Two primaries and two secondaries use them. */
class Program {
  constructor(vk, dice) {
    Object.assign(this, { vk, dice });
    this.buffers = Array.from({ length: 5 }, () => make(vk, "VkBuffer"));
    this.samplers = [0, 1].map(() => make(vk, "VkSampler"));
    this.setLayouts = [{}, FOR_PUSHING].map((more, set) => this.setLayout(set, more));
    this.layout = pipelineLayout(vk, this.setLayouts);
    const someVariables = () => VARIABLES.filter(() => dice.oneIn(3));
    this.pipelines = [0, 1, 2].map(() => pipeline(vk, KINDS.compute, this.layout, someVariables()));
    this.sets = [0, 1].map(() => allocateSet(vk, this.setLayouts[0]));
    for (const set of this.sets)
      this.update({ pDescriptorWrites: [this.write(set, 0, dice.oneIn(4) ? 1 : 4)] });
    this.recordings = [undefined, undefined, "secondary", "secondary"].map((level) => ({
      buffer: vk.allocate(0, level),
      level,
    }));
    for (const recording of this.recordings.toReversed()) {
      this.begin(recording);
      for (const command of this.commands(recording)) if (!dice.oneIn(4)) command();
      if (!dice.oneIn(4)) this.end(recording);
    }
  }

  setLayout(set, more) {
    const choices = [0, 0, 0, PARTIAL, ...(set === 0 ? [AFTER_BIND, WHILE_PENDING] : [])];
    const pBindingFlags = [0, 1, 2, 3].map(() => this.dice.among(choices));
    const immutable = {
      descriptorType: Descriptor.sampler,
      pImmutableSamplers: [this.samplers[set]],
    };
    const pNext = new Link("VkDescriptorSetLayoutBindingFlagsCreateInfo", { pBindingFlags });
    return setLayout(this.vk, [{}, {}, { descriptorCount: 2 }, immutable], { ...more, pNext });
  }

  refusedOrNot() {
    return { allow: this.dice.oneIn(2) };
  }

  write(dstSet, dstBinding, count) {
    const pBufferInfo = Array.from({ length: count }, () => ({
      buffer: this.dice.among(this.buffers),
      range: 16,
    }));
    return { dstSet, dstBinding, descriptorType: Descriptor.uniformBuffer, pBufferInfo };
  }

  update(given) {
    this.vk.call("vkUpdateDescriptorSets", given, this.refusedOrNot());
  }

  begin(recording) {
    const flags = this.dice.among([SIMULTANEOUS, SIMULTANEOUS, SIMULTANEOUS, 0, ONE_TIME]);
    recording.buffer.call(
      "vkBeginCommandBuffer",
      { pBeginInfo: { flags, pInheritanceInfo: {} } },
      ALLOW,
    );
    recording.isOpen = true;
  }

  end(recording) {
    recording.buffer.end(ALLOW);
    recording.isOpen = false;
  }

  commands(recording) {
    const { dice, layout } = this;
    const call = (name, given) => recording.buffer.call(name, given, this.refusedOrNot());
    const later = this.recordings.slice(Math.max(2, this.recordings.indexOf(recording) + 1));
    const secondary = dice.among(later.filter(({ isOpen }) => isOpen === false));
    const pushed = () => [this.write(0, dice.below(2), 1 + dice.below(3))];
    return [
      () => call("vkCmdBindPipeline", { pipelineBindPoint, pipeline: dice.among(this.pipelines) }),
      () =>
        call("vkCmdBindDescriptorSets", {
          pipelineBindPoint,
          layout,
          pDescriptorSets: [dice.among(this.sets)],
        }),
      () =>
        call("vkCmdPushDescriptorSet", {
          pipelineBindPoint,
          layout,
          set: 1,
          pDescriptorWrites: pushed(),
        }),
      () => call("vkCmdDispatch", {}),
      () => secondary && call("vkCmdExecuteCommands", { pCommandBuffers: [secondary.buffer] }),
    ];
  }

  advance(recording) {
    const { vk, dice } = this;
    if (recording.isOpen && !dice.oneIn(4)) dice.among(this.commands(recording))();
    else if (recording.isOpen) this.end(recording);
    else if (!recording.level && !dice.oneIn(5)) recording.buffer.submit({ allow: dice.oneIn(4) });
    else if (dice.oneIn(3)) {
      vk.idle();
      this.begin(recording);
    }
  }

  replace(list, index, doomed, made) {
    this.vk.destroy(doomed, ALLOW);
    list[index] = made();
  }

  change() {
    const { vk, dice, buffers, sets, samplers } = this;
    const [index, either] = [dice.below(buffers.length), dice.below(2)];
    const newBuffer = () => make(vk, "VkBuffer");
    const place = {
      srcBinding: dice.below(3),
      dstBinding: dice.below(3),
      descriptorCount: 1 + either,
    };
    dice.among([
      () => this.replace(buffers, index, buffers[index], newBuffer),
      () => this.replace(buffers, index, buffers[index], newBuffer),
      () => this.replace(buffers, index, buffers[index].parts.memory, newBuffer),
      () => this.update({ pDescriptorWrites: [this.write(sets[either], dice.below(3), 1)] }),
      () => this.update({ pDescriptorCopies: [{ srcSet: sets[0], dstSet: sets[1], ...place }] }),
      () => this.replace(this, "layout", this.layout, () => pipelineLayout(vk, this.setLayouts)),
      () =>
        dice.oneIn(2) &&
        this.replace(sets, either, sets[either], () => allocateSet(vk, this.setLayouts[0])),
      () =>
        dice.oneIn(3) &&
        this.replace(samplers, either, samplers[either], () => make(vk, "VkSampler")),
    ])();
  }

  move() {
    const kind = this.dice.below(10);
    if (kind < 5) this.advance(this.dice.among(this.recordings));
    else if (kind < 7) this.vk.idle();
    else this.change();
  }
}

function scriptOf(numbers) {
  const [script, dice] = [new Script(), new Dice(numbers)];
  const vk = new Device(script);
  for (let round = 0; round < 6; round++) {
    const program = new Program(vk, dice);
    for (let move = 0; move < 30; move++) program.move();
    vk.cleanUp();
  }
  vk.close();
  return script;
}

test("both modes find the same in random binds, pushes, updates and destroys", () => {
  const numbers = fc.array(fc.noBias(fc.nat(1 << 20)), { minLength: 1999, maxLength: 1999 });
  const seed = Number(process.env.VKPOOL_TEST_SEED ?? 1);
  const scripts = fc.sample(numbers, { seed, numRuns: 40 }).map(scriptOf);
  const names = scripts.flatMap(({ steps }, number) =>
    steps.map(({ name }) => `program ${number}, ${name}`),
  );
  const [usual, asking] = Object.values(MODES).map((mode) => idsDrawnBy(scripts, mode));
  const first = names.findIndex((_, index) => usual[index] !== asking[index]);
  expect([first, names[first], usual[first]]).toEqual([-1, undefined, asking[first]]);
  for (const id of ["08114", "08600", "00922", "01082", "03047", "00070"])
    expect(usual.some((ids) => ids.includes(id))).toBe(true);
});
