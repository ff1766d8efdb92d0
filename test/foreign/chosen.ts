// The machine that VKPOOL_TEST_SYSTEM names, and what tests do on either.
import { join } from "node:path";
import { compile } from "../../scripts/compile";
import { toolchainFor } from "../../scripts/toolchains";
import { PACKAGE_FILES } from "../../src/system/package-files";
import { VKPOOL_LAYER, buildPuppet } from "../harness/programs";
import type { Ended } from "../harness/puppet";
import { QEMU } from "./linux-arm64/qemu";
import { projectFolder, type Machine, type Start } from "./machine";
import { WINE } from "./windows-x64/wine";

function choose(): Machine {
  const chosen = [WINE, QEMU].find(({ system }) => system === process.env.VKPOOL_TEST_SYSTEM);
  if (!chosen) throw new Error("run these tests by `npm run test:windows` or `npm run test:arm64`");
  return chosen;
}

export const machine = choose();
export const inProject = (...names: string[]): string => join(projectFolder(), ...names);
export const inPackage = (name: string): string => inProject("node_modules/vkpool", name);

/** The two variables that the README gives. */
export const withLayer = (more: NodeJS.ProcessEnv = {}): NodeJS.ProcessEnv => ({
  VK_ADD_LAYER_PATH: `node_modules/vkpool/${PACKAGE_FILES[machine.system].manifestFolder}`,
  VK_INSTANCE_LAYERS: VKPOOL_LAYER,
  ...more,
});

export const puppet = (): string =>
  buildPuppet(
    machine.system,
    join(machine.folder, `puppet${machine.programEnding}`),
    machine.loaderFlags(),
  );

/** Into the project's folder. */
export function buildProgram(
  name: string,
  sources: string[],
  flags: string[] = ["-g"],
  ending = machine.programEnding,
): string {
  const toolchain = toolchainFor(machine.system);
  return compile({
    output: inProject(name + ending),
    sources,
    flags: ["-Wno-unused-parameter", ...flags, ...toolchain.flags, ...machine.loaderFlags()],
    compiler: toolchain.compiler,
  });
}

export const vkpool = (args: readonly string[], start?: Start): Ended =>
  machine.runNode([machine.pathOf(inPackage("dist/cli.js")), ...args], start);

export const rulesBroken = (text: string): string[] => text.match(/(?<=^error\[)[\w-]+/gm) ?? [];
