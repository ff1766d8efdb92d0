// SPIR-V for the tests: compiled from GLSL, assembled from text, or put together word by word.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readShader } from "../../src/spirv/static-use";
import { scratchFolder } from "../cli/scratch";

export const COMPUTE = 0x20;

const output = join(scratchFolder(), "module.spv");
const readOutput = () => new Uint32Array(Uint8Array.from(readFileSync(output)).buffer);

/** The files in shaders/, with what each uses. */
export const SHADERS = [
  { file: "lighting.frag", stage: 0x10, uses: ["0.0", "1.0", "1.1", "1.2", "2.0"] },
  { file: "particles.comp", stage: COMPUTE, uses: ["0.0", "0.1", "0.3", "3.70"] },
  { file: "primary.rgen", stage: 0x100, uses: ["0.0", "0.2"] },
];

export function compileGlsl(file: string, ...options: string[]): Uint32Array {
  const source = join(__dirname, "shaders", file);
  execFileSync("glslangValidator", ["--target-env", "vulkan1.2", ...options, "-o", output, source]);
  return readOutput();
}

/** The assembler checks only the grammar, so the text need not declare the types that it names. */
export function assemble(text: string): Uint32Array {
  execFileSync("spirv-as", ["--preserve-numeric-ids", "-o", output, "-"], { input: text });
  return readOutput();
}

export const op = (opcode: number, ...operands: number[]): number[] => [
  ((operands.length + 1) << 16) | opcode,
  ...operands,
];

export const moduleOf = (...parts: number[][]): Uint32Array =>
  Uint32Array.from([0x07230203, 0x10000, 0, 100, 0].concat(...parts));

const MAIN_TEXT = [0x6e69616d, 0];
export const computeMain = (id: number): number[] => op(15, 5, id, ...MAIN_TEXT);
export const decorations = (id: number, set: number, binding: number): number[] => [
  ...op(71, id, 34, set),
  ...op(71, id, 33, binding),
];
export const uniform = (id: number): number[] => op(59, 0, id, 2);
export const load = (id: number): number[] => op(61, 0, 0, id);
export const call = (id: number): number[] => op(57, 0, 0, id);
export const functionOf = (id: number, ...body: number[][]): number[] =>
  op(54, 0, id, 0, 0).concat(...body, op(56));

export function swapped(words: Uint32Array): Uint32Array {
  const copy = words.slice();
  Buffer.from(copy.buffer).swap32();
  return copy;
}

/** Each as "set.binding". */
export const usesOf = (words: Uint32Array, stage = COMPUTE, name = "main"): string[] =>
  readShader(words)
    .of(name, stage)
    .map(({ set, binding }) => `${set}.${binding}`);
