// Builds Vulkan's loader for Windows, unchanged, from Debian's source package.
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../../scripts/compile";
import { toolchainFor } from "../../../scripts/toolchains";

const UNKNOWN_FUNCTIONS = 250;
const OTHER_SYSTEMS = /^(asm_offset|dlopen_fuchsia|loader_linux)\.c$/;

/**
 * What passes on the calls that the loader does not know. Its own is assembly for Microsoft's tools.
 * Such calls as the tests make have few arguments, and no floating-point ones.
 */
function trampolines(): string {
  const define = (name: string, type: string, next: string, first: string): string =>
    `VkResult ${name}(${type} *self, void *a, void *b, void *c, void *d, void *e) {
       return ((VkResult (*)(void *, void *, void *, void *, void *, void *))${next})(${first}, a, b, c, d, e);
     }`;
  const ofSlot = (slot: number): string[] => [
    define(
      `vkPhysDevExtTramp${slot}`,
      "struct loader_physical_device_tramp",
      `self->disp->phys_dev_ext[${slot}]`,
      "self->phys_dev",
    ),
    define(
      `vkPhysDevExtTermin${slot}`,
      "struct loader_physical_device_term",
      `self->this_icd_term->phys_dev_ext[${slot}]`,
      "self->phys_dev",
    ),
    define(
      `vkdev_ext${slot}`,
      "struct loader_dev_dispatch_table *",
      `(*self)->ext_dispatch[${slot}]`,
      "self",
    ),
  ];
  return [
    '#include "loader_common.h"',
    ...[...Array(UNKNOWN_FUNCTIONS).keys()].flatMap(ofSlot),
  ].join("\n");
}

export function buildLoader(folder: string): string {
  const source = join(folder, "loader-source/loader");
  const { compiler, flags } = toolchainFor("windows-x64");
  writeFileSync(join(folder, "trampolines.c"), trampolines());
  const names = readdirSync(source).filter(
    (name) => name.endsWith(".c") && !OTHER_SYSTEMS.test(name),
  );
  return compile({
    output: join(folder, "vulkan-1.dll"),
    sources: [...names.map((name) => join(source, name)), join(folder, "trampolines.c")],
    flags: [
      ...[source, join(source, "generated"), join(source, "../vulkan-headers/include")].map(
        (path) => `-I${path}`,
      ),
      ...["NDEBUG", "WIN32_LEAN_AND_MEAN", "VK_USE_PLATFORM_WIN32_KHR"].map((name) => `-D${name}`),
      ...["VK_ENABLE_BETA_EXTENSIONS", "UNKNOWN_FUNCTIONS_SUPPORTED"].map((name) => `-D${name}`),
      // Wine runs everything elevated, where the loader would ignore the variables that name folders.
      "-DLOADER_USE_UNSAFE_FILE_SEARCH",
      ...["-w", "-shared", "-fno-strict-aliasing", join(source, "vulkan-1.def"), "-lcfgmgr32"],
      ...flags,
    ],
    compiler,
  });
}

export function buildNoAdapters(folder: string): string {
  const { compiler, flags } = toolchainFor("windows-x64");
  const sources = [join(__dirname, "programs/dxgi.c")];
  return compile({
    output: join(folder, "dxgi.dll"),
    sources,
    flags: ["-shared", ...flags],
    compiler,
  });
}
