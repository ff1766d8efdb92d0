// Every command that runs shaders, with a written, an unwritten and a dead descriptor.
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { usualArguments } from "./support/arguments";
import { expectHeld, expectNotHeld } from "./support/checks";
import { command } from "./support/declarations";
import { OneDescriptor, unusable } from "./support/descriptors";
import type { CommandBuffer, Device, Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { make } from "./support/objects";
import { KINDS, pipeline, type PipelineKind } from "./support/pipelines";
import { casesFor, testCases, type Cases } from "./support/play";
import { Link, type Members } from "./support/values";

const DRAWS: [PipelineKind, string][] = [
  [
    KINDS.graphics,
    `Draw DrawIndexed DrawMultiEXT DrawMultiIndexedEXT DrawIndirect DrawIndirect2KHR
     DrawIndirectCount DrawIndirectCount2KHR DrawIndexedIndirect DrawIndexedIndirect2KHR
     DrawIndexedIndirectCount DrawIndexedIndirectCount2KHR DrawIndirectByteCountEXT
     DrawIndirectByteCount2EXT`,
  ],
  [
    KINDS.mesh,
    `DrawMeshTasksNV DrawMeshTasksIndirectNV DrawMeshTasksIndirectCountNV DrawMeshTasksEXT
     DrawMeshTasksIndirectEXT DrawMeshTasksIndirect2EXT DrawMeshTasksIndirectCountEXT
     DrawMeshTasksIndirectCount2EXT`,
  ],
  [KINDS.cluster, "DrawClusterHUAWEI DrawClusterIndirectHUAWEI"],
  [KINDS.compute, "Dispatch DispatchBase DispatchIndirect DispatchIndirect2KHR DispatchTileQCOM"],
  [KINDS.subpassShading, "SubpassShadingHUAWEI"],
  [
    KINDS.executionGraph,
    "DispatchGraphAMDX DispatchGraphIndirectAMDX DispatchGraphIndirectCountAMDX",
  ],
  [KINDS.rayTracing, "TraceRaysKHR TraceRaysIndirectKHR TraceRaysIndirect2KHR"],
  [KINDS.rayTracingNV, "TraceRaysNV"],
  // These name their bind point, or their stages.
  [KINDS.graphics, "ExecuteGeneratedCommandsNV ExecuteGeneratedCommandsEXT"],
  [KINDS.compute, "ExecuteGeneratedCommandsNV ExecuteGeneratedCommandsEXT"],
  [KINDS.rayTracing, "ExecuteGeneratedCommandsEXT"],
];

const VARIANTS = DRAWS.flatMap(([kind, list]) =>
  list
    .split(/\s+/)
    .flatMap((short) => command(`vkCmd${short}`).names.map((name) => ({ kind, name }))),
);

const promoted = (name: string) => command(name).names[0]!;

function generatedInfo(name: string, kind: PipelineKind, pipeline: Handle): Members {
  return name.endsWith("NV")
    ? { pipelineBindPoint: kind.bindPoint, pipeline }
    : {
        shaderStages: kind.stage,
        pNext: new Link("VkGeneratedCommandsPipelineInfoEXT", { pipeline }),
      };
}

function casesOf({ kind, name }: (typeof VARIANTS)[number]): Cases {
  const raises = unusable(promoted(name));
  const otherKind = kind.bindPoint === KINDS.compute.bindPoint ? KINDS.graphics : KINDS.compute;

  /** Creates nothing when it draws, so that no dead handle comes back. */
  function prepare(vk: Device, one: OneDescriptor, pipeline = one.pipeline(kind)) {
    const buffer: CommandBuffer = one.bound(kind, pipeline);
    const given = usualArguments(vk, buffer, name);
    const [info] = (given.pGeneratedCommandsInfo ?? []) as Members[];
    if (info) Object.assign(info, generatedInfo(name, kind, pipeline));
    return { buffer, draw: (raises?: string) => inScope(buffer, name, given, { raises }) };
  }

  return {
    written(vk) {
      const object = make(vk, "VkBuffer");
      expectHeld(vk, prepare(vk, new OneDescriptor(vk).write(object)).draw(), object);
    },
    unwritten(vk) {
      prepare(vk, new OneDescriptor(vk)).draw(raises).end();
    },
    dead(vk) {
      const object = make(vk, "VkBuffer");
      const { draw } = prepare(vk, new OneDescriptor(vk).write(object));
      vk.destroy(object);
      draw(raises).end().submit();
    },
    "declared but not used"(vk) {
      const one = new OneDescriptor(vk);
      const idle = pipeline(vk, kind, one.layout, [{ isUnused: true }]);
      prepare(vk, one, idle).draw().call("vkResetCommandBuffer");
      const object = make(vk, "VkBuffer");
      expectNotHeld(vk, prepare(vk, one.write(object), idle).draw(), object);
    },
    "unwritten at another bind point"(vk) {
      const { buffer, draw } = prepare(vk, new OneDescriptor(vk).write(make(vk, "VkBuffer")));
      new OneDescriptor(vk).bound(otherKind, undefined, buffer);
      draw().end().submit();
    },
  };
}

test("the table has all 39 commands that run shaders through descriptor sets", () => {
  const listed = new Set(VARIANTS.map(({ name }) => promoted(name)));
  const inRegistry = RECORDED_COMMANDS.map(({ promoted }) => promoted).filter((name) =>
    /^vkCmd(Draw|Dispatch(?!DataGraph)|TraceRays|SubpassShading|ExecuteGenerated)/.test(name),
  );
  expect(listed).toEqual(new Set(inRegistry));
  expect(listed.size).toBe(39);
});

testCases(
  casesFor(
    Object.fromEntries(
      VARIANTS.map((variant) => [
        `${variant.name} at bind point ${variant.kind.bindPoint}`,
        variant,
      ]),
    ),
    casesOf,
  ),
);
