// Moves that record, submit and wait.
import { CANNOT_END, NOT_EXECUTABLE, SPOILT_SECONDARY, UNUSABLE } from "../../../setups/holding";
import type { Choices } from "./choices";
import { AFTER_BIND, ARRAY, SLOTS, obtain, writeSlot, type Move } from "./resources";
import { isWhole, type Kind, type Recording, type Thing, type World } from "./world";

function finish(world: World, buffer: Recording): void {
  while (world.isPending(buffer) && world.submissions[0]) world.wait(world.submissions[0]);
}

/** Secondaries are simultaneous, so that any number of primaries may execute them. */
function open(world: World, buffer: Recording): Recording {
  if (buffer.state === "recording") return buffer;
  finish(world, buffer);
  world.lines.push(`begin ${buffer.name} ${buffer.isSecondary ? "flags=simultaneous" : ""}`);
  world.spoilPrimariesOf(buffer);
  buffer.state = "recording";
  buffer.held.clear();
  buffer.executes.clear();
  buffer.pipeline = buffer.set = undefined;
  return buffer;
}

function close(world: World, buffer: Recording): void {
  if (buffer.state !== "recording") return;
  world.lines.push(`end ${buffer.name}`);
  buffer.state = "executable";
}

/** Mostly one that is recording already. */
function recorder(world: World, choose: Choices, buffers = world.buffers): Recording | undefined {
  const recording = buffers.filter(({ state }) => state === "recording");
  const buffer = (choose.oneIn(3) ? undefined : choose.among(recording)) ?? choose.among(buffers);
  return buffer && open(world, buffer);
}

/** Records a command that names one object, and says whether it was legal. */
function name(world: World, buffer: Recording, line: string, thing: Thing, dead: string): boolean {
  const isLegal = isWhole(thing);
  world.lines.push(isLegal ? line : `${line} => ${dead}-parameter`);
  if (isLegal) world.hold(buffer, [thing]);
  return isLegal;
}

const USES: [Kind, (buffer: string, object: string) => string, dead: string][] = [
  ["buffer", (c, x) => `clear ${c} ${x}`, "vkCmdFillBuffer-dstBuffer"],
  ["buffer", (c, x) => `bind-vertices ${c} ${x}`, "vkCmdBindVertexBuffers-pBuffers"],
  ["buffer", (c, x) => `barrier ${c} on=${x} v2`, "VkBufferMemoryBarrier2-buffer"],
  ["buffer", (c, x) => `push ${c} pushing storage ${x} graphics`, "VkDescriptorBufferInfo-buffer"],
  ["image", (c, x) => `clear ${c} ${x}`, "vkCmdClearColorImage-image"],
  ["imageView", (c, x) => `begin-rendering ${c} ${x}`, "VkRenderingAttachmentInfo-imageView"],
];

export const use: Move = (world, choose) => {
  const [buffer, chosen] = [recorder(world, choose), choose.among(USES)];
  if (!buffer || !chosen) return;
  const [kind, line, dead] = chosen;
  const thing = choose.named(kind) ?? obtain(world, choose, kind);
  if (name(world, buffer, line(buffer.name, thing.name), thing, dead) && kind === "imageView")
    world.lines.push(`end-rendering ${buffer.name}`);
};

/** A pass in two halves. A half that is refused must open nothing, or the rest would be misplaced. */
export const render: Move = (world, choose) => {
  const buffer = recorder(world, choose);
  if (!buffer) return;
  const c = buffer.name;
  const begin = (view: Thing, flags: string) => {
    const line = `begin-rendering ${c} ${view.name} flags=${flags}`;
    return name(world, buffer, line, view, "VkRenderingAttachmentInfo-imageView");
  };
  const view = choose.named("imageView") ?? obtain(world, choose, "imageView");
  if (!begin(view, "suspending")) return;
  world.lines.push(`label ${c} begin=pass`, `end-rendering ${c}`);
  begin(view, "resuming");
  world.lines.push(`end-rendering ${c}`, `label ${c} end`);
};

const slotsUsedBy = ({ uses }: Thing) =>
  SLOTS.filter(({ binding }) => uses.includes(binding) && binding !== AFTER_BIND);
const objectsIn = (set: Thing, slot: (typeof SLOTS)[number]) =>
  set.descriptors[SLOTS.indexOf(slot)];

function bind(world: World, choose: Choices, buffer: Recording): void {
  if (!buffer.pipeline || choose.oneIn(2)) {
    const pipeline = choose.named("pipeline") ?? obtain(world, choose, "pipeline");
    const line = `bind-pipeline ${buffer.name} ${pipeline.name}`;
    if (name(world, buffer, line, pipeline, "vkCmdBindPipeline-pipeline"))
      buffer.pipeline = pipeline;
  }
  if (!buffer.pipeline || (buffer.set && choose.oneIn(2))) return;
  const set = choose.named("set") ?? obtain(world, choose, "set");
  if (set.alive && !buffer.held.has(set) && !choose.oneIn(5)) {
    for (const slot of slotsUsedBy(buffer.pipeline))
      if (!objectsIn(set, slot)?.every(isWhole)) writeSlot(world, choose, set, slot);
  }
  // The writes may have spoilt a secondary that this buffer executes.
  if (buffer.state !== "recording") return;
  const line = `bind-sets ${buffer.name} layout ${set.name}`;
  if (name(world, buffer, line, set, "vkCmdBindDescriptorSets-pDescriptorSets")) buffer.set = set;
}

export const dispatch: Move = (world, choose) => {
  const buffer = recorder(world, choose);
  if (!buffer) return;
  bind(world, choose, buffer);
  const { pipeline, set, state } = buffer;
  if (!pipeline || !set || state !== "recording") return;
  const slots = slotsUsedBy(pipeline);
  if (slots.some((slot) => slot.binding !== ARRAY && !objectsIn(set, slot)?.every(isWhole))) {
    world.lines.push(`dispatch ${buffer.name} => ${UNUSABLE}`);
    return;
  }
  const alive = slots.flatMap((slot) => objectsIn(set, slot) ?? []).filter((thing) => thing.alive);
  // Nothing says whether an array holds an element that has lost its memory.
  if (!alive.every(isWhole)) return;
  world.lines.push(`dispatch ${buffer.name}`);
  world.hold(buffer, alive);
};

const begun = (world: World, isSecondary: boolean) =>
  world.buffers.filter(
    (buffer) => buffer.isSecondary === isSecondary && buffer.state !== "initial",
  );

export const execute: Move = (world, choose) => {
  const secondary = choose.among(begun(world, true));
  const primary = recorder(
    world,
    choose,
    world.buffers.filter(({ isSecondary }) => !isSecondary),
  );
  if (!secondary || !primary) return;
  close(world, secondary);
  const line = `execute ${primary.name} ${secondary.name}`;
  if (secondary.state === "invalid") {
    world.lines.push(`${line} => vkCmdExecuteCommands-pCommandBuffers-00089`);
    return;
  }
  world.lines.push(line);
  primary.executes.add(secondary);
  primary.pipeline = primary.set = undefined;
};

export const goOnWhenInvalid: Move = (world, choose) => {
  const buffer = choose.among(world.buffers.filter(({ state }) => state === "invalid"));
  if (!buffer) return;
  world.lines.push(
    choose.oneIn(2)
      ? `end ${buffer.name} => ${CANNOT_END}`
      : `barrier ${buffer.name} => vkCmdPipelineBarrier-commandBuffer-recording`,
  );
};

export const submit: Move = (world, choose) => {
  const buffer = choose.among(begun(world, false));
  if (!buffer) return;
  close(world, buffer);
  const queue = choose.oneIn(3) ? "q1" : "q";
  if (buffer.state === "invalid") {
    const isAlone = [...buffer.executes].every(({ state }) => state === "executable");
    world.lines.push(
      `submit ${queue} ${buffer.name} => ${isAlone ? NOT_EXECUTABLE : SPOILT_SECONDARY}`,
    );
    return;
  }
  finish(world, buffer);
  const fence = world.newName("fence");
  world.lines.push(`fence ${fence}`, `submit ${queue} ${buffer.name} fence=${fence}`);
  world.submissions.push({ queue, fence, buffer });
};

export const wait: Move = (world, choose) => {
  const submission = choose.among(world.submissions);
  if (submission) world.wait(submission);
};
