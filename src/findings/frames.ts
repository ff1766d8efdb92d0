// Which frames of a stack are the program's own, and how a frame's place is shown.
import { basename } from "node:path";
import { plainName } from "./function-names";
import type { Frame } from "./schema";

// What only passes a call on: Vulkan-Hpp, VMA, ash, the standard libraries.
const LIBRARY_FILE =
  /^\/?usr\/(local\/)?include\/|\/include\/c\+\+\/|(^|\/)vulkan\/vulkan\w*\.hpp$|(^|\/)vk_mem_alloc\.h(pp)?$|\/\.cargo\/(registry|git)\/|^\/rustc\/|\/VC\/Tools\/MSVC\/|\/Windows Kits\//;
const LIBRARY_MODULE =
  /(^|\/)lib(c|pthread|stdc\+\+|c\+\+)[.-][^/]*$|(^|\/)(ntdll|kernel32|ucrtbased?|msvcrt|msvcp\w+|vcruntime\w+)\.dll$/i;
const LIBRARY_NAMESPACE = /^(vk|std|core|alloc|__gnu_cxx)::/;
const TEST_RUNNER = /^(testing|Catch|doctest|boost::unit_test)::|^test::run_test/;
// Interpreters, and what they call native code through. Their frames are the same for any script.
const INTERPRETER_MODULE =
  /^(lib)?(ffi|python|pypy|ruby|perl|php|lua|luajit|jvm|jnidispatch|lwjgl|coreclr|mono|monosgen|node|deno|bun|koffi|julia)w?(-?\d[\w.-]*|-sgen|-cgi|-fpm)?(\.(so[\d.]*|dll|exe|node))?$|^_(ctypes|cffi_backend)\b/i;

const nameOf = (frame: Frame): string => plainName(frame.function ?? "");

export function isLibrary(frame: Frame): boolean {
  const name = nameOf(frame);
  if (name.startsWith("ash::") || TEST_RUNNER.test(name)) return true;
  // Some programs have a namespace `vk` of their own, so a file is the better sign.
  return frame.file === undefined
    ? LIBRARY_NAMESPACE.test(name) || LIBRARY_MODULE.test(frame.module)
    : LIBRARY_FILE.test(frame.file) || LIBRARY_MODULE.test(frame.module);
}

/** The frames that the program's author wrote, innermost first, down to a test's body. */
export function ownFrames(stack: readonly Frame[]): Frame[] {
  const own: Frame[] = [];
  for (const frame of stack) {
    if (!isLibrary(frame)) own.push(frame);
    else if (own.length > 0 && TEST_RUNNER.test(nameOf(frame))) break;
  }
  return own;
}

/**
 * Whether the stack cannot say which of the program's functions made the call. Code that was
 * compiled at run time lies in no module. A binding between an interpreter and Vulkan has no source.
 */
export function lacksOwnFrames(stack: readonly Frame[]): boolean {
  const own = ownFrames(stack);
  const interpreter = own.findIndex(
    ({ module }) => module === "" || INTERPRETER_MODULE.test(basename(module)),
  );
  if (interpreter < 0) return own.length === 0;
  return own.slice(0, interpreter).every(({ file }) => file === undefined);
}

/** The frame that the program's author would change: the innermost of their own, if any is. */
export function primaryFrame(stack: readonly Frame[]): Frame | undefined {
  return stack.find((frame) => !isLibrary(frame)) ?? stack[0];
}

/** The frames that an output lists. It folds the others away. */
export function leadingFrames(stack: readonly Frame[]): Frame[] {
  const own = ownFrames(stack);
  return own.length > 0 ? own : stack.slice(0, 1);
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
  return { module, offset: `0x${offset.toString(16)}` };
}
