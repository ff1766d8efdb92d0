import { basename } from "node:path";
import { hex } from "../vulkan/registry";
import type { Frame } from "./schema";

// Headers and crates that only pass a call on: Vulkan-Hpp, ash, the standard library.
const WRAPPER_FILE =
  /^\/usr\/(local\/)?include\/|\/vulkan\/vulkan\w*\.hpp$|\/\.cargo\/registry\/|^\/rustc\//;
const WRAPPER_FUNCTION = /^(\S+ )?(vk|ash)::/;

export function isWrapper(frame: Frame): boolean {
  return WRAPPER_FILE.test(frame.file ?? "") || WRAPPER_FUNCTION.test(frame.function ?? "");
}

/** The frame that the program's author would change: the innermost that is not a wrapper. */
export function primaryFrame(stack: readonly Frame[]): Frame | undefined {
  return stack.find((frame) => !isWrapper(frame)) ?? stack[0];
}

/** `file:line`, relative to `directory` if it lies inside; else `module+offset`. */
export function showLocation(frame: Frame, directory: string): string {
  if (frame.file === undefined)
    return `${basename(frame.module)}+${frame.offset}`.replace(/^\+/, "");
  const inside = directory !== "" && frame.file.startsWith(`${directory}/`);
  const file = inside ? frame.file.slice(directory.length + 1) : frame.file;
  return frame.line === undefined ? file : `${file}:${frame.line}`;
}

export function rawFrame(module: string, offset: number): Frame {
  return { module, offset: hex(offset) };
}
