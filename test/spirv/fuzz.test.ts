import fc from "fast-check";
import { readShader } from "../../src/spirv/static-use";
import {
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

const options = { seed: 12_034, numRuns: Number(process.env.VKPOOL_FUZZ_RUNS ?? 1000) };
const LARGEST = 2 ** 32 - 1;

const word = fc.oneof(fc.nat(12), fc.nat(LARGEST), fc.constantFrom(33, 34, 0xffff0000, LARGEST));
const instruction = fc
  .tuple(
    fc.oneof(fc.constantFrom(15, 54, 56, 57, 59, 61, 71, 74, 245), fc.nat(0xffff)),
    fc.array(word, { maxLength: 5 }),
  )
  .map(([opcode, operands]) => op(opcode, ...operands));

/** Whatever the words, a use is of a binding that they name, and byte order changes nothing. */
function expectSound(words: Uint32Array, stage: number): void {
  const uses = readShader(words).of("main", stage);
  const decorated = (kind: number, value: number) =>
    words.some(
      (first, at) => first === 0x40047 && words[at + 2] === kind && words[at + 3] === value,
    );
  expect(uses.filter(({ set, binding }) => !decorated(34, set) || !decorated(33, binding))).toEqual(
    [],
  );
  expect(readShader(swapped(words)).of("main", stage)).toEqual(uses);
}

test("random words, with and without a header", () => {
  const property = fc.property(fc.array(word, { maxLength: 60, size: "max" }), (words) => {
    expectSound(Uint32Array.from(words), COMPUTE);
    expectSound(moduleOf(words), COMPUTE);
  });
  fc.assert(property, options);
});

test("random instructions in and around a function", () => {
  const some = fc.array(instruction, { maxLength: 4 });
  const property = fc.property(some, some, some, (before, inside, after) => {
    const globals = [computeMain(1), decorations(7, 1, 2), ...before, uniform(7)];
    expectSound(moduleOf(...globals, functionOf(1, load(7), ...inside), ...after), COMPUTE);
  });
  fc.assert(property, options);
});

describe.each(SHADERS)("$file", ({ file, stage, uses }) => {
  const original = compileGlsl(file);

  test("with words changed, added and removed", () => {
    const edit = fc.tuple(
      fc.noBias(fc.nat(original.length)),
      fc.nat(2),
      fc.oneof(instruction, fc.array(word, { maxLength: 2 })),
    );
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const words = [...original];
      for (const [at, removed, added] of edits) words.splice(at, removed, ...added);
      expectSound(Uint32Array.from(words), stage);
    });
    fc.assert(property, options);
  });

  test("uses nothing when cut short at any word", () => {
    for (let length = 0; length < original.length; length++)
      expect(usesOf(original.subarray(0, length), stage)).toEqual([]);
    expect(usesOf(original, stage)).toEqual(uses);
  });
});

test("any call graph, with recursion, uses what its reachable functions load", () => {
  const FUNCTIONS = 8;
  const some = fc.array(fc.nat(FUNCTIONS - 1), { maxLength: 2 });
  const graph = fc.array(fc.record({ calls: some, loads: some }), {
    minLength: FUNCTIONS,
    maxLength: FUNCTIONS,
  });
  // Ids at the top of the range, whatever the header's bound says.
  const variableId = (index: number) => LARGEST - index;
  const property = fc.property(graph, word, (functions, bound) => {
    const words = moduleOf(
      computeMain(0),
      ...functions.map((_, index) => decorations(variableId(index), 0, index)),
      ...functions.map((_, index) => uniform(variableId(index))),
      ...functions.map(({ calls, loads }, id) =>
        functionOf(id, ...calls.map(call), ...loads.map(variableId).map(load)),
      ),
    );
    words[3] = bound;
    const loadsOf = (id: number, depth: number): number[] =>
      depth === FUNCTIONS
        ? []
        : [...functions[id].loads, ...functions[id].calls.flatMap((to) => loadsOf(to, depth + 1))];
    const expected = [...new Set(loadsOf(0, 0))].sort().map((binding) => `0.${binding}`);
    expect(usesOf(words)).toEqual(expected);
  });
  fc.assert(property, options);
});

// A recursive walk would overflow the stack, and one that revisits functions would never end.
test("100,000 functions that each call the next two, and are each an entry point", () => {
  const count = 100_000;
  const each = (part: (id: number) => number[]) =>
    Array.from({ length: count }, (_, id) => part(id)).flat();
  const words = moduleOf(
    computeMain(0),
    each((id) => op(15, 5, id, id | 0x01400000, 0)),
    each((id) => decorations(count + id, 0, id)),
    each((id) => uniform(count + id)),
    each((id) => functionOf(id, load(count + id), call((id + 1) % count), call((id + 2) % count))),
  );
  expect(readShader(words).of("main", COMPUTE)).toHaveLength(count);
});
