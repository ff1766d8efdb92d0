// The smallest shaders that use, or only declare, a descriptor.
import { Descriptor } from "./constants";

export interface Variable {
  set?: number;
  binding?: number;
  /** A `VkDescriptorType`. */
  type?: number;
  /** Makes it an array, which for Infinity is a runtime array. */
  length?: number;
  isUnused?: boolean;
}

/** The execution model of each `VkShaderStageFlagBits`. */
const MODELS: Record<number, number> = {
  0x1: 0,
  0x10: 4,
  0x20: 5,
  0x80: 5365,
  0x100: 5313,
  0x4000: 5,
  0x80000: 5,
};

const Op = {
  MemoryModel: 14,
  EntryPoint: 15,
  ExecutionMode: 16,
  Capability: 17,
  TypeVoid: 19,
  TypeInt: 21,
  TypeFloat: 22,
  TypeImage: 25,
  TypeSampler: 26,
  TypeSampledImage: 27,
  TypeArray: 28,
  TypeRuntimeArray: 29,
  TypeStruct: 30,
  TypePointer: 32,
  TypeFunction: 33,
  Constant: 43,
  Function: 54,
  FunctionEnd: 56,
  Variable: 59,
  Load: 61,
  AccessChain: 65,
  Decorate: 71,
  MemberDecorate: 72,
  Label: 248,
  Return: 253,
  TypeTensor: 4163,
  TypeAccelerationStructure: 5341,
};
const Decoration = { Block: 2, BufferBlock: 3, Binding: 33, DescriptorSet: 34, Offset: 35 };
const Storage = { UniformConstant: 0, Uniform: 2 };
const MAIN_NAME = [0x6e69616d, 0];

const op = (code: number, ...operands: number[]) => [
  ((operands.length + 1) << 16) | code,
  ...operands,
];

/** The words of a module whose entry point is `main`. */
export function spirv(stage: number, variables: readonly Variable[] = []): number[] {
  let bound = 1;
  const decorations: number[] = [];
  const globals: number[] = [];
  const body: number[] = [];
  const types = new Map<string, number>();

  function type(code: number, ...operands: number[]): number {
    const key = [code, ...operands].join();
    if (code === Op.TypeStruct || !types.has(key)) {
      globals.push(...op(code, bound, ...operands));
      types.set(key, bound++);
    }
    return types.get(key)!;
  }
  const float = type(Op.TypeFloat, 32);
  const image = (dimension: number, sampled: number) =>
    type(Op.TypeImage, float, dimension, 0, 0, 0, sampled, sampled === 2 ? 3 : 0);

  function opaqueType(descriptor: number): number | undefined {
    switch (descriptor) {
      case Descriptor.sampler:
        return type(Op.TypeSampler);
      case Descriptor.combinedImageSampler:
        return type(Op.TypeSampledImage, image(1, 1));
      case Descriptor.sampledImage:
        return image(1, 1);
      case Descriptor.storageImage:
        return image(1, 2);
      case Descriptor.uniformTexelBuffer:
        return image(5, 1);
      case Descriptor.storageTexelBuffer:
        return image(5, 2);
      case Descriptor.inputAttachment:
        return image(6, 2);
      case Descriptor.accelerationStructure:
      case Descriptor.accelerationStructureNV:
        return type(Op.TypeAccelerationStructure);
      case Descriptor.tensor:
        return type(Op.TypeTensor, float);
      default:
        return undefined;
    }
  }

  function block(descriptor: number): number {
    const id = type(Op.TypeStruct, float);
    const isStorage =
      descriptor === Descriptor.storageBuffer || descriptor === Descriptor.storageBufferDynamic;
    decorations.push(
      ...op(Op.Decorate, id, isStorage ? Decoration.BufferBlock : Decoration.Block),
      ...op(Op.MemberDecorate, id, 0, Decoration.Offset, 0),
    );
    return id;
  }

  function constant(value: number): number {
    const integer = type(Op.TypeInt, 32, 0);
    globals.push(...op(Op.Constant, integer, bound, value));
    return bound++;
  }

  const arrayOf = (element: number, length: number) =>
    length === Infinity
      ? type(Op.TypeRuntimeArray, element)
      : type(Op.TypeArray, element, constant(length));

  for (const {
    set = 0,
    binding = 0,
    type: descriptor = Descriptor.uniformBuffer,
    length,
    isUnused,
  } of variables) {
    const opaque = opaqueType(descriptor);
    const content = opaque ?? block(descriptor);
    const storage = opaque ? Storage.UniformConstant : Storage.Uniform;
    const pointer = type(Op.TypePointer, storage, length ? arrayOf(content, length) : content);
    const id = bound++;
    globals.push(...op(Op.Variable, pointer, id, storage));
    decorations.push(
      ...op(Op.Decorate, id, Decoration.DescriptorSet, set),
      ...op(Op.Decorate, id, Decoration.Binding, binding),
    );
    if (isUnused) continue;
    const loaded = length ? bound++ : id;
    if (length)
      body.push(
        ...op(Op.AccessChain, type(Op.TypePointer, storage, content), loaded, id, constant(0)),
      );
    body.push(...op(Op.Load, content, bound++, loaded));
  }

  const nothing = type(Op.TypeVoid);
  const signature = type(Op.TypeFunction, nothing);
  const [main, label] = [bound++, bound++];
  const model = MODELS[stage]!;
  const [ORIGIN_UPPER_LEFT, LOCAL_SIZE] = [7, 17];
  return [
    ...[0x07230203, 0x10000, 0, bound, 0],
    ...op(Op.Capability, 1),
    ...op(Op.MemoryModel, 0, 1),
    ...op(Op.EntryPoint, model, main, ...MAIN_NAME),
    ...(model === 4 ? op(Op.ExecutionMode, main, ORIGIN_UPPER_LEFT) : []),
    ...(model === 5 ? op(Op.ExecutionMode, main, LOCAL_SIZE, 1, 1, 1) : []),
    ...decorations,
    ...globals,
    ...op(Op.Function, nothing, main, 0, signature),
    ...op(Op.Label, label),
    ...body,
    ...op(Op.Return),
    ...op(Op.FunctionEnd),
  ];
}
