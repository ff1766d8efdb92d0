// An emulated machine of another system, with the package installed in a project of its own.
import type { SystemName } from "../../src/system/package-files";
import type { Ended } from "../harness/puppet";

export interface Start {
  /** Added to an environment that has the test driver, Node on PATH, and no layer. */
  environment?: NodeJS.ProcessEnv;
  input?: string;
}

/** Paths are this machine's, unless they come from `pathOf`. */
export interface Machine {
  readonly system: SystemName;
  /** What scripts/setup-foreign.sh has laid out. */
  readonly folder: string;
  readonly driverLibrary: string;
  readonly programEnding: string;
  /** Builds what every test needs, and starts what the emulator needs. */
  setUp(): void;
  tearDown(): void;
  /** To link a program to Vulkan's loader. */
  loaderFlags(): string[];
  pathOf(path: string): string;
  /** The words by which a program there starts another. */
  commandFor(program: string): string[];
  /** In the project's folder. */
  run(program: string, args: readonly string[], start?: Start): Ended;
  runNode(args: readonly string[], start?: Start): Ended;
}

export const HANG_GUARD_MS = 900_000;

/** Made by set-up.ts. Its name has a space, and letters beyond any one code page. */
export const projectFolder = (): string => process.env.VKPOOL_TEST_PROJECT ?? "";
