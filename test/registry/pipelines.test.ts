// Which shaders a pipeline or a shader object runs, in each way that it can be made.
import { expectHeld, expectHeldIf, expectNotHeld } from "./support/checks";
import { BindPoint, Result, Stage } from "./support/constants";
import { CONTENTS, OneDescriptor, unusable } from "./support/descriptors";
import type { CommandBuffer, Device, Handle } from "./support/device";
import { inScope } from "./support/in-scope";
import { make, makeBinary } from "./support/objects";
import {
  KINDS,
  LIBRARY,
  Subset,
  graphicsLibrary,
  linking,
  moduleInfo,
  pipeline,
  pipelineInfo,
  shaderInfo,
  stageInfo,
  type PipelineKind,
} from "./support/pipelines";
import { casesFor, testCases, type Cases } from "./support/play";
import { Link, UNREADABLE, type Members } from "./support/values";

/** Binds shaders that name the descriptor, with its set, and says which command runs them. */
type Binder = (vk: Device, one: OneDescriptor) => [CommandBuffer, string];

const DRAWS = new Map<PipelineKind, string>([
  [KINDS.graphics, "vkCmdDraw"],
  [KINDS.compute, "vkCmdDispatch"],
  [KINDS.rayTracing, "vkCmdTraceRaysIndirect2KHR"],
]);

const through =
  (kind: PipelineKind, create: (vk: Device, one: OneDescriptor) => Handle): Binder =>
  (vk, one) => [one.bound(kind, create(vk, one)), DRAWS.get(kind)!];

const made = (kind: PipelineKind, info: (vk: Device, one: OneDescriptor) => Members): Binder =>
  through(kind, (vk, one) =>
    vk.create(kind.creator, { pCreateInfos: [{ layout: one.layout, ...info(vk, one) }] }),
  );

const using = (vk: Device, one: OneDescriptor, stage: number) =>
  stageInfo(vk, stage, one.variables);

const withFragment = (state: Members) =>
  made(KINDS.graphics, (vk, one) => ({
    pStages: [stageInfo(vk, Stage.vertex), using(vk, one, Stage.fragment)],
    ...state,
  }));
const DISCARDING = { pRasterizationState: { rasterizerDiscardEnable: 1 } };

const vertexLibrary = (vk: Device, one: OneDescriptor) =>
  graphicsLibrary(vk, Subset.preRasterization, {
    layout: one.layout,
    pRasterizationState: {},
    pStages: [using(vk, one, Stage.vertex)],
  });

const linked = (libraries: (vk: Device, one: OneDescriptor) => Handle[], more: Members = {}) =>
  made(KINDS.graphics, (vk, one) => ({ pNext: linking(libraries(vk, one)), ...more }));

const rayLibrary = (vk: Device, one: OneDescriptor) =>
  vk.create(KINDS.rayTracing.creator, {
    pCreateInfos: [{ flags: LIBRARY, layout: one.layout, pStages: [using(vk, one, Stage.raygen)] }],
  });

function shaderObject(vk: Device, one: OneDescriptor, stage: number, more: Members = {}): Handle {
  const info = { ...shaderInfo(stage, one.variables, [one.setLayout]), ...more };
  return vk.create("vkCreateShadersEXT", { pCreateInfos: [info] });
}

const bindShader = (buffer: CommandBuffer, stage: number, shader?: Handle) =>
  buffer.call("vkCmdBindShadersEXT", { pStages: [stage], pShaders: shader ? [shader] : 0 });

const asShader =
  (
    stage: number,
    then: (vk: Device, one: OneDescriptor, buffer: CommandBuffer) => void = () => {},
    more?: Members,
  ): Binder =>
  (vk, one) => {
    const kind = stage === Stage.compute ? KINDS.compute : KINDS.graphics;
    const buffer = bindShader(
      one.bindSet(vk.recording(), kind.bindPoint),
      stage,
      shaderObject(vk, one, stage, more),
    );
    then(vk, one, buffer);
    return [buffer, DRAWS.get(kind)!];
  };

function deferred(vk: Device, one: OneDescriptor, result = Result.deferred) {
  const deferredOperation = make(vk, "VkDeferredOperationKHR");
  const pCreateInfos = [pipelineInfo(KINDS.rayTracing, one.layout, [using(vk, one, Stage.raygen)])];
  const options = { result, keepsArguments: true };
  const created = vk.create(KINDS.rayTracing.creator, { deferredOperation, pCreateInfos }, options);
  vk.call("vkDeferredOperationJoinKHR", { operation: deferredOperation });
  return { created, operation: deferredOperation };
}

const USING: Record<string, Binder> = {
  "a fragment stage": withFragment({ pRasterizationState: {} }),
  "a fragment stage whose discard is dynamic": withFragment({
    ...DISCARDING,
    pDynamicState: { pDynamicStates: [1000377001] },
  }),
  "code in the stage's chain": made(KINDS.compute, (_, one) => ({
    stage: {
      stage: Stage.compute,
      pName: "main",
      pNext: new Link("VkShaderModuleCreateInfo", moduleInfo(Stage.compute, one.variables)),
    },
  })),
  "a module that is destroyed, and whose handle comes back": through(KINDS.compute, (vk, one) => {
    const stage = using(vk, one, Stage.compute);
    const created = vk.create(KINDS.compute.creator, {
      pCreateInfos: [{ layout: one.layout, stage }],
    });
    vk.destroy(stage.module as Handle);
    stageInfo(vk, Stage.compute);
    return created;
  }),
  "the second of a batch whose first needs compiling": through(KINDS.compute, (vk, one) => {
    const pCreateInfos = [stageInfo(vk, Stage.compute), using(vk, one, Stage.compute)].map(
      (stage) => ({ layout: one.layout, stage }),
    );
    return vk.own(
      vk.obtain(KINDS.compute.creator, { pCreateInfos }, 2, { result: Result.compileRequired })[1]!,
    );
  }),
  "a linked library": linked((vk, one) => [vertexLibrary(vk, one)]),
  "a library within a library": linked((vk, one) => [
    graphicsLibrary(vk, Subset.vertexInput, {}, linking([vertexLibrary(vk, one)])),
  ]),
  "a ray tracing library": made(KINDS.rayTracing, (vk, one) => ({
    pLibraryInfo: { pLibraries: [rayLibrary(vk, one)] },
  })),
  "a creation that is not deferred after all": through(
    KINDS.rayTracing,
    (vk, one) => deferred(vk, one, Result.notDeferred).created,
  ),
  "a vertex shader object": asShader(Stage.vertex),
  "a compute shader object": asShader(Stage.compute),
  "a shader object beside one bound later": asShader(Stage.fragment, (vk, _, buffer) =>
    bindShader(buffer, Stage.vertex, make(vk, "VkShaderEXT")),
  ),
  "a compute shader object beside a graphics pipeline": asShader(Stage.compute, (vk, one, buffer) =>
    buffer.call("vkCmdBindPipeline", { pipeline: pipeline(vk, KINDS.graphics, one.layout) }),
  ),
};

const USING_NOTHING: Record<string, Binder> = {
  "a fragment stage that is discarded": withFragment(DISCARDING),
  "a module identifier": made(KINDS.compute, () => ({
    stage: {
      stage: Stage.compute,
      pName: "main",
      pNext: new Link("VkPipelineShaderStageModuleIdentifierCreateInfoEXT", {
        pIdentifier: [1, 2, 3, 4],
      }),
    },
  })),
  "pipeline binaries": made(KINDS.compute, (vk, one) => ({
    stage: using(vk, one, Stage.compute),
    pNext: new Link("VkPipelineBinaryInfoKHR", { pPipelineBinaries: [makeBinary(vk)] }),
  })),
  "the ignored stages of a library": linked((vk, one) => [
    graphicsLibrary(vk, Subset.vertexInput, { pStages: [using(vk, one, Stage.vertex)] }),
  ]),
  "garbage for the ignored stages and state of a library": linked((vk) => [
    graphicsLibrary(vk, Subset.fragmentOutput, {
      stageCount: 2,
      pStages: UNREADABLE,
      pRasterizationState: UNREADABLE,
      pViewportState: UNREADABLE,
    }),
  ]),
  "the ignored stages of a pipeline that only links": made(KINDS.graphics, (vk, one) => ({
    pNext: linking([
      graphicsLibrary(vk, 0xf, {
        layout: one.layout,
        pRasterizationState: {},
        pStages: [stageInfo(vk, Stage.vertex)],
      }),
    ]),
    pStages: [using(vk, one, Stage.vertex)],
  })),
  "another entry point's name": made(KINDS.compute, (vk, one) => ({
    stage: { ...using(vk, one, Stage.compute), pName: "other" },
  })),
  "a pipeline that another has replaced": (vk, one) => [
    one.bound(KINDS.compute, pipeline(vk, KINDS.compute, one.layout), one.bound()),
    "vkCmdDispatch",
  ],
  "a pipeline that a shader group has replaced": (vk, one) => [
    one.bound(KINDS.graphics).call("vkCmdBindPipelineShaderGroupNV", {
      pipeline: one.pipeline(KINDS.graphics),
      groupIndex: 1,
    }),
    "vkCmdDraw",
  ],
  "a pipeline that a shader object has replaced": (vk, one) => [
    bindShader(one.bound(KINDS.graphics), Stage.vertex, make(vk, "VkShaderEXT")),
    "vkCmdDraw",
  ],
  "a binary shader object": asShader(Stage.compute, undefined, { codeType: 0 }),
  "a shader object that is unbound": asShader(Stage.fragment, (_vk, _one, buffer) =>
    bindShader(buffer, Stage.fragment),
  ),
  "a shader object that a pipeline has replaced": asShader(Stage.vertex, (vk, one, buffer) =>
    buffer.call("vkCmdBindPipeline", { pipeline: pipeline(vk, KINDS.graphics, one.layout) }),
  ),
};

const casesOf =
  (isUsed: boolean) =>
  (bind: Binder): Cases => ({
    [isUsed ? "holds the descriptor" : "does not hold the descriptor"](vk) {
      const object = make(vk, "VkBuffer");
      const [buffer, draw] = bind(vk, new OneDescriptor(vk).write(object));
      expectHeldIf(isUsed)(vk, inScope(buffer, draw), object);
    },
    [isUsed ? "needs it written" : "does not need it written"](vk) {
      const [buffer, draw] = bind(vk, new OneDescriptor(vk));
      inScope(buffer, draw, {}, { raises: isUsed ? unusable(draw) : [] }).end();
    },
  });

const bind = (vk: Device, pipelineBindPoint: number, pipeline: Handle) =>
  vk.recording().call("vkCmdBindPipeline", { pipelineBindPoint, pipeline });

testCases({
  ...casesFor(USING, casesOf(true)),
  ...casesFor(USING_NOTHING, casesOf(false)),
  "a pipeline holds the libraries that it links"(vk) {
    const one = new OneDescriptor(vk);
    const [graphics, ray] = [vertexLibrary(vk, one), rayLibrary(vk, one)];
    const infos = [
      [KINDS.graphics, graphics, { pNext: linking([graphics]) }],
      [KINDS.rayTracing, ray, { pLibraryInfo: { pLibraries: [ray] } }],
    ] as const;
    for (const [kind, library, info] of infos) {
      const whole = vk.create(kind.creator, {
        pCreateInfos: [{ layout: one.layout, ...info } as Members],
      });
      expectHeld(vk, bind(vk, kind.bindPoint, whole), library);
    }
  },
  ...casesFor(KINDS, (kind) => ({
    "may be bound only while its layout's immutable sampler lives"(vk) {
      const sampler = vk.name(make(vk, "VkSampler"), "fixed");
      const one = new OneDescriptor(vk, CONTENTS.sampler, { pImmutableSamplers: [sampler] });
      const created = pipeline(vk, kind, one.layout);
      vk.destroy(one.layout);
      vk.destroy(one.setLayout);
      expectNotHeld(vk, bind(vk, kind.bindPoint, created), sampler);
      const says = ['whose sampler "fixed" was destroyed'];
      const given = { pipelineBindPoint: kind.bindPoint, pipeline: created };
      vk.recording().call("vkCmdBindPipeline", given, {
        raises: "vkCmdBindPipeline-pipeline-parameter",
        says,
      });
    },
  })),
  "so may a shader object, and a pipeline that links such a library"(vk) {
    const sampler = make(vk, "VkSampler");
    const one = new OneDescriptor(vk, CONTENTS.sampler, { pImmutableSamplers: [sampler] });
    const link = (library: Handle) =>
      vk.create(KINDS.graphics.creator, { pCreateInfos: [{ pNext: linking([library]) }] });
    const [withShaders, without] = [
      link(vertexLibrary(vk, one)),
      link(graphicsLibrary(vk, Subset.fragmentOutput, { layout: one.layout })),
    ];
    const pShaders = [shaderObject(vk, one, Stage.compute)];
    vk.destroy(sampler);
    bind(vk, BindPoint.graphics, without)
      .call(
        "vkCmdBindPipeline",
        { pipeline: withShaders },
        { raises: "vkCmdBindPipeline-pipeline-parameter" },
      )
      .call(
        "vkCmdBindShadersEXT",
        { pStages: [Stage.compute], pShaders },
        { raises: "vkCmdBindShadersEXT-pShaders-parameter" },
      );
  },
  "but nothing else that it was made with"(vk) {
    for (const member of ["layout", "renderPass", "basePipelineHandle", "module"]) {
      const stage = stageInfo(vk, Stage.vertex);
      const parts = {
        layout: make(vk, "VkPipelineLayout"),
        renderPass: make(vk, "VkRenderPass"),
        basePipelineHandle: make(vk, "VkPipeline"),
      };
      const created = make(vk, "VkPipeline", { ...parts, pStages: [stage] });
      const part = { ...parts, ...stage }[member] as Handle;
      expectNotHeld(vk, bind(vk, BindPoint.graphics, created), part);
      bind(vk, BindPoint.graphics, created).end();
    }
  },
  "a deferred pipeline may be bound once it is joined, and destroyed when idle"(vk) {
    const one = new OneDescriptor(vk).write(make(vk, "VkBuffer"));
    const { created, operation } = deferred(vk, one);
    one.bound(KINDS.rayTracing, created).call("vkCmdTraceRaysIndirect2KHR").end().submit();
    vk.call("vkGetDeferredOperationResultKHR", { operation });
    expectNotHeld(vk, bind(vk, BindPoint.rayTracing, created), operation);
  },
  "a deferred pipeline may take the handle of a dead one"(vk) {
    const one = new OneDescriptor(vk);
    vk.destroy(one.pipeline());
    bind(vk, BindPoint.rayTracing, deferred(vk, one).created).end().submit();
  },
  "a deferred data graph pipeline may be bound too"(vk) {
    const deferredOperation = make(vk, "VkDeferredOperationKHR");
    const given = { deferredOperation, pCreateInfos: [{ layout: make(vk, "VkPipelineLayout") }] };
    const created = vk.create("vkCreateDataGraphPipelinesARM", given, {
      result: Result.deferred,
      keepsArguments: true,
    });
    vk.call("vkDeferredOperationJoinKHR", { operation: deferredOperation });
    bind(vk, BindPoint.dataGraph, created).end().submit();
  },
});
