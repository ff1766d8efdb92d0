import { MAX_WORDS } from "../../src/spirv/outline";
import { readShader } from "../../src/spirv/static-use";
import {
  assemble,
  call,
  compileGlsl,
  COMPUTE,
  computeMain,
  decorations,
  functionOf,
  load,
  moduleOf,
  op,
  SHADERS,
  swapped,
  uniform,
  usesOf,
} from "./modules";

const variable = (id: string, set: number, binding: number, storage = "StorageBuffer") => `
  OpDecorate ${id} DescriptorSet ${set}
  OpDecorate ${id} Binding ${binding}
  ${id} = OpVariable %pointer ${storage}`;
const define = (id: string, body: string) => `
  ${id} = OpFunction %void None %type
  ${body}
  OpFunctionEnd`;
const MAIN = 'OpEntryPoint GLCompute %main "main"';

/** What `body` uses, where %7 is at set 1, binding 2. */
const usedBy = (body: string, globals = "") =>
  usesOf(assemble(`${MAIN} %7 ${globals} ${variable("%7", 1, 2)} ${define("%main", body)}`));

describe.each(SHADERS)("$file", ({ file, stage, uses }) => {
  test.each([
    ["as it is", []],
    ["optimised", ["-Os"]],
    ["with debug information", ["-gVS"]],
    ["for SPIR-V 1.6", ["--target-env", "vulkan1.3"]],
  ])("%s", (_name, options) => {
    expect(usesOf(compileGlsl(file, ...options), stage)).toEqual(uses);
  });

  test("in the other byte order, which is left as it was", () => {
    const words = swapped(compileGlsl(file));
    const before = words.slice();
    expect(usesOf(words, stage)).toEqual(uses);
    expect(words).toEqual(before);
  });
});

describe("an operand", () => {
  const atomics = "Exchange IAdd ISub SMin UMin SMax UMax And Or Xor FMinEXT FMaxEXT FAddEXT";
  test.each([
    "%r = OpLoad %t %7",
    "OpStore %7 %a",
    "OpStore %a %7",
    "OpCopyMemory %7 %a",
    "OpCopyMemory %a %7",
    "OpCopyMemorySized %a %7 %b",
    "%r = OpAccessChain %t %7 %a",
    "%r = OpInBoundsAccessChain %t %7 %a",
    "%r = OpPtrAccessChain %t %7 %a",
    "%r = OpInBoundsPtrAccessChain %t %7 %a",
    "%r = OpArrayLength %t %7 0",
    "%r = OpImageTexelPointer %t %7 %a %b",
    "%r = OpCopyObject %t %7",
    "%r = OpBitcast %t %7",
    "%r = OpSelect %t %a %7 %b",
    "%r = OpSelect %t %a %b %7",
    "%r = OpPhi %t %a %b %7 %c",
    "%r = OpVariable %t Function %7",
    "%r = OpFunctionCall %t %main %a %7",
    "OpReturnValue %7",
    "%r = OpPtrEqual %t %a %7",
    "%r = OpPtrNotEqual %t %7 %a",
    "%r = OpPtrDiff %t %a %7",
    "%r = OpAtomicLoad %t %7 %a %b",
    "OpAtomicStore %7 %a %b %c",
    "%r = OpAtomicIIncrement %t %7 %a %b",
    "%r = OpAtomicIDecrement %t %7 %a %b",
    "%r = OpAtomicCompareExchange %t %7 %a %b %c %d %e",
    ...atomics.split(" ").map((name) => `%r = OpAtomic${name} %t %7 %a %b %c`),
    "%r = OpCooperativeMatrixLoadNV %t %7 %a %b",
    "OpCooperativeMatrixStoreNV %7 %a %b %c",
  ])("is a use in %s", (body) => {
    expect(usedBy(body)).toEqual(["1.2"]);
  });

  test.each([
    "%r = OpLoad %t %a Volatile|Aligned|Nontemporal 7",
    "OpStore %a %b Volatile|Aligned|Nontemporal 7",
    "OpCopyMemory %a %b Volatile|Aligned|Nontemporal 7",
    "%r = OpArrayLength %t %a 7",
    "%r = OpCompositeExtract %t %a 7",
    "%r = OpVectorShuffle %t %a %b 7 7",
    "OpBranchConditional %a %b %c 7 7",
    "OpLine %a 7 7",
    // The number of this storage class is 7.
    "%r = OpVariable %t Function",
  ])("is only a literal in %s", (body) => {
    expect(usedBy(body)).toEqual([]);
  });

  test("is no use in the interface, a name or debug information", () => {
    const globals = '%debug = OpExtInstImport "NonSemantic.Notes" OpName %7 "lights"';
    expect(usedBy("%r = OpExtInst %void %debug 7 %7", globals)).toEqual([]);
  });

  // The assembler of Debian 12 knows neither.
  test("is a use through an untyped pointer, but not in an unknown instruction", () => {
    const untyped = [computeMain(1), decorations(7, 1, 2), op(4418, 0, 7, 12)];
    expect(usesOf(moduleOf(...untyped, functionOf(1, op(4419, 0, 0, 0, 7))))).toEqual(["1.2"]);
    expect(usesOf(moduleOf(...untyped, functionOf(1, op(4425, 0, 0, 0, 0, 7))))).toEqual([]);
    expect(usesOf(moduleOf(...untyped, functionOf(1, op(60_000, 7, 7, 7, 7))))).toEqual([]);
  });
});

describe("a variable", () => {
  const loaded = (globals: string, ...ids: string[]) => {
    const loads = ids.map((id) => `${id}_value = OpLoad %t ${id}`).join("\n");
    return usesOf(assemble(`${MAIN} ${globals} ${define("%main", loads)}`));
  };

  test.each([
    ["UniformConstant", ["0.1"]],
    ["Uniform", ["0.1"]],
    ["PushConstant", []],
    ["Private", []],
  ])("in %s storage gives %j", (storage, uses) => {
    expect(loaded(variable("%a", 0, 1, storage), "%a")).toEqual(uses);
  });

  test.each(["DescriptorSet", "Binding"])("with only a %s is no descriptor", (decoration) => {
    expect(loaded(`OpDecorate %a ${decoration} 1 %a = OpVariable %t Uniform`, "%a")).toEqual([]);
  });

  test("may be decorated through groups", () => {
    const globals = `
      OpDecorate %set DescriptorSet 4
      OpDecorate %slot Binding 6
      OpDecorate %a Binding 5
      %set = OpDecorationGroup
      %slot = OpDecorationGroup
      OpGroupDecorate %set %a %b
      OpGroupDecorate %slot %b
      %a = OpVariable %t Uniform
      %b = OpVariable %t Uniform`;
    expect(loaded(globals, "%a", "%b")).toEqual(["4.5", "4.6"]);
  });

  test("and its aliases count once, in order of set and binding", () => {
    const globals = [variable("%a", 10, 0), variable("%b", 2, 10), variable("%c", 2, 9)].join("");
    const uses = loaded(globals + variable("%alias", 10, 0), "%a", "%b", "%c", "%alias");
    expect(uses).toEqual(["2.9", "2.10", "10.0"]);
  });
});

describe("a variable's type", () => {
  const TYPES = `
    %int = OpTypeInt 32 0
    %two = OpConstant %int 2
    %four = OpConstant %int 4
    %special = OpSpecConstant %int 4
    %sampler = OpTypeSampler
    %image = OpTypeImage %int 2D 0 0 0 1 Unknown
    %pair = OpTypeArray %image %two
    %images = OpTypeArray %image %four
    %samplers = OpTypeArray %sampler %four
    %specialised = OpTypeArray %image %special
    %unbounded = OpTypeRuntimeArray %image
    %block = OpTypeStruct %unbounded`;

  test.each([
    ["image", {}],
    ["block", {}],
    ["images", { length: 4 }],
    ["unbounded", { length: Infinity }],
    ["specialised", { length: 1 }],
    ["sampler", { isSampler: true }],
    ["samplers", { isSampler: true, length: 4 }],
    ["pair images image", { length: 4 }],
    ["images unbounded", { length: Infinity }],
    ["sampler image", {}],
    ["image sampler", {}],
  ])("%s on one binding gives %p", (names, expected) => {
    const types = names.split(" ");
    const variables = types.map(
      (type) => `
        OpDecorate %the_${type} DescriptorSet 0
        OpDecorate %the_${type} Binding 1
        %to_${type} = OpTypePointer UniformConstant %${type}
        %the_${type} = OpVariable %to_${type} UniformConstant`,
    );
    const loads = types.map((type) => `%value_${type} = OpLoad %${type} %the_${type}`).join(" ");
    const words = assemble(`${MAIN} ${TYPES} ${variables.join("")} ${define("%main", loads)}`);
    expect(readShader(words).of("main", COMPUTE)).toEqual([{ set: 0, binding: 1, ...expected }]);
  });

  test("is read from a compiler's output", () => {
    expect(readShader(compileGlsl("lighting.frag")).of("main", 0x10)).toEqual([
      { set: 0, binding: 0 },
      { set: 1, binding: 0 },
      { set: 1, binding: 1, isSampler: true },
      { set: 1, binding: 2, length: 4 },
      { set: 2, binding: 0 },
    ]);
  });
});

describe("an entry point", () => {
  const MODELS = Object.entries({
    Vertex: 0x1,
    TessellationControl: 0x2,
    TessellationEvaluation: 0x4,
    Geometry: 0x8,
    Fragment: 0x10,
    GLCompute: 0x20,
    TaskNV: 0x40,
    TaskEXT: 0x40,
    MeshNV: 0x80,
    MeshEXT: 0x80,
    RayGenerationKHR: 0x100,
    AnyHitKHR: 0x200,
    ClosestHitKHR: 0x400,
    MissKHR: 0x800,
    IntersectionKHR: 0x1000,
    CallableKHR: 0x2000,
  });
  const withEntryPoints = (text: string) =>
    assemble(`${text} ${variable("%a", 0, 0)} ${variable("%b", 0, 1)} ${variable("%c", 0, 2)}
      ${define("%first", "%1 = OpLoad %t %a %2 = OpFunctionCall %t %shared")}
      ${define("%shared", "%3 = OpLoad %t %c")}
      ${define("%second", "%4 = OpLoad %t %b %5 = OpFunctionCall %t %shared")}`);

  test.each(MODELS)("of model %s answers for its stage alone", (model, stage) => {
    const words = withEntryPoints(`OpEntryPoint ${model} %first "main"`);
    for (const [, other] of MODELS)
      expect(usesOf(words, other)).toEqual(other === stage ? ["0.0", "0.2"] : []);
  });

  test.each([0x4000, 0x80000])("of model GLCompute also answers for stage %d", (stage) => {
    expect(usesOf(withEntryPoints('OpEntryPoint GLCompute %first "main"'), stage)).toEqual([
      "0.0",
      "0.2",
    ]);
  });

  test("is told from others by name and by stage", () => {
    const words = withEntryPoints(`
      OpEntryPoint Vertex %first "main"
      OpEntryPoint Fragment %second "main"
      OpEntryPoint Vertex %shared "größe"`);
    expect(usesOf(words, 0x1)).toEqual(["0.0", "0.2"]);
    expect(usesOf(words, 0x10)).toEqual(["0.1", "0.2"]);
    expect(usesOf(words, 0x1, "größe")).toEqual(["0.2"]);
    expect(usesOf(words, 0x1, "mai")).toEqual([]);
  });

  test("uses nothing if it has a namesake in its stage", () => {
    const text = 'OpEntryPoint TaskNV %first "main" OpEntryPoint TaskEXT %second "main"';
    expect(usesOf(withEntryPoints(text), 0x40)).toEqual([]);
  });
});

describe("a module", () => {
  const globals = [computeMain(1), decorations(7, 1, 2), uniform(7)];
  const main = functionOf(1, load(7));

  test("is still known once its words are overwritten", () => {
    const words = moduleOf(...globals, main);
    const uses = readShader(words);
    words.fill(0);
    expect(uses.of("main", COMPUTE)).toEqual([{ set: 1, binding: 2 }]);
  });

  test.each([
    ["no words", new Uint32Array()],
    ["another magic number", moduleOf(...globals, main).fill(1, 0, 1)],
    ["an instruction of no length", moduleOf(...globals, main, [0])],
    ["an instruction that runs past the end", moduleOf(...globals, main, [2 << 16])],
    ["a function without an end", moduleOf(...globals, main.slice(0, -1))],
    ["an end without a function", moduleOf(...globals, main, op(56))],
    ["a function within a function", moduleOf(...globals, functionOf(1, load(7), functionOf(2)))],
    ["a function defined twice", moduleOf(...globals, main, main)],
    ["a call to a missing function", moduleOf(...globals, functionOf(1, load(7), call(2)))],
    ["a name without an end", moduleOf(op(15, 0, 1, 0x6e69616d), ...globals, main)],
    ["two bindings for a variable", moduleOf(decorations(7, 1, 3), ...globals, main)],
    ["a binding without a number", moduleOf(op(71, 8, 33), ...globals, main)],
  ])("with %s uses nothing", (_name, words) => {
    expect(usesOf(words)).toEqual([]);
  });

  test("is read up to the cap on its size", () => {
    const padded = new Uint32Array(MAX_WORDS + 1).fill(op(0)[0]);
    padded.set(moduleOf(...globals, main));
    expect(usesOf(padded.subarray(0, MAX_WORDS))).toEqual(["1.2"]);
    expect(usesOf(padded)).toEqual([]);
  });
});
