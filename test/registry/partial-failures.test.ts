// Calls that fail for some of their objects only. On the test driver, that is the first.
import { expectHeld, expectNotHeld } from "./support/checks";
import { Result, Stage } from "./support/constants";
import { OneDescriptor, unusable } from "./support/descriptors";
import { make } from "./support/objects";
import { KINDS, pipelineInfo, shaderInfo, stageInfo } from "./support/pipelines";
import { casesFor, testCases } from "./support/play";
import { Link } from "./support/values";

const INCOMPATIBLE_BINARY = 1000482000;

function secondPipeline(vk, kind, one, result = Result.partlyFailed) {
  const info = () => pipelineInfo(kind, one.layout, [stageInfo(vk, kind.stage, one.variables)]);
  return vk.obtain(kind.creator, { pCreateInfos: [info(), info()] }, 2, { result })[1];
}

/** Binds two buffers in a call that fails, with the status that the driver gave each. */
function bindTwo(vk, statuses) {
  const pBindInfos = statuses.map((status) => ({
    buffer: vk.create("vkCreateBuffer", { pCreateInfo: { size: 64 } }),
    memory: make(vk, "VkDeviceMemory"),
    pNext: status === undefined ? 0 : new Link("VkBindMemoryStatus", { pResult: [status] }),
  }));
  vk.call("vkBindBufferMemory2", { pBindInfos }, { result: Result.outOfMemory });
  return pBindInfos;
}

const filling = (vk, dstBuffer) => vk.recording().call("vkCmdFillBuffer", { dstBuffer });

testCases({
  ...casesFor(KINDS, (kind) => ({
    "the pipeline that was made is held"(vk) {
      const one = new OneDescriptor(vk);
      const pipeline = vk.own(secondPipeline(vk, kind, one));
      expectHeld(vk, one.bound(kind, pipeline), pipeline);
    },
  })),
  "its shaders are read"(vk) {
    const one = new OneDescriptor(vk);
    one
      .bound(KINDS.compute, vk.own(secondPipeline(vk, KINDS.compute, one)))
      .call("vkCmdDispatch", {}, { raises: unusable("vkCmdDispatch") });
  },
  "a handle that a failed call has left as it was is nothing to leak"(vk) {
    const one = new OneDescriptor(vk);
    const info = pipelineInfo(KINDS.compute, one.layout, [stageInfo(vk, Stage.compute)]);
    const given = { pCreateInfos: [info, info], pPipelines: [0xbad0, 0xbad8] };
    vk.call(KINDS.compute.creator, given, { result: Result.abandoned });
  },
  ...casesFor(
    { "an error": Result.partlyFailed, "an incompatible binary": INCOMPATIBLE_BINARY },
    (result) => ({
      "the shader object that was made is held"(vk) {
        const info = shaderInfo(Stage.compute, [], []);
        const shader = vk.own(
          vk.obtain("vkCreateShadersEXT", { pCreateInfos: [info, info] }, 2, { result })[1],
        );
        const buffer = vk
          .recording()
          .call("vkCmdBindShadersEXT", { pStages: [Stage.compute], pShaders: [shader] });
        expectHeld(vk, buffer, shader);
      },
    }),
  ),
  "a bind that is said to have succeeded holds its memory, unlike its neighbour"(vk) {
    const [failed, bound] = bindTwo(vk, [Result.outOfMemory >>> 0, 0]);
    expectNotHeld(vk, filling(vk, failed.buffer), failed.memory);
    expectHeld(vk, filling(vk, bound.buffer), bound.memory);
  },
  "without a status, no bind of a failed call does"(vk) {
    const [, unknown] = bindTwo(vk, [undefined, undefined]);
    expectNotHeld(vk, filling(vk, unknown.buffer), unknown.memory);
  },
});
