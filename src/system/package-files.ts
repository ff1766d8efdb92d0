// The files that the package has for each system.

export const SYSTEM_NAMES = ["linux-x64", "linux-arm64", "windows-x64"] as const;
export type SystemName = (typeof SYSTEM_NAMES)[number];

export interface PackageFiles {
  /** These two are in `dist`. */
  readonly shim: string;
  readonly checkerEnd: string;
  /** Each has its own, because a loader takes only one manifest for a layer's name. */
  readonly manifestFolder: string;
}

export const MANIFEST_NAME = "VkLayer_vkpool.json";
/** Has start-checker.js read a PDB file instead. */
export const PDB_READER_FLAG = "--read-pdb";

export const PACKAGE_FILES: Readonly<Record<SystemName, PackageFiles>> = {
  "linux-x64": {
    shim: "libVkLayer_vkpool.so",
    checkerEnd: "libvkpool_checker_end.so",
    manifestFolder: "manifest",
  },
  "linux-arm64": {
    shim: "libVkLayer_vkpool_arm64.so",
    checkerEnd: "libvkpool_checker_end_arm64.so",
    manifestFolder: "manifest/linux-arm64",
  },
  "windows-x64": {
    shim: "VkLayer_vkpool.dll",
    checkerEnd: "vkpool_checker_end.dll",
    manifestFolder: "manifest/windows-x64",
  },
};

/** A build from source for any other Linux takes the names of x64. */
export const THIS_SYSTEM: SystemName =
  process.platform === "win32"
    ? "windows-x64"
    : process.arch === "arm64"
      ? "linux-arm64"
      : "linux-x64";

export const OWN_FILES: PackageFiles = PACKAGE_FILES[THIS_SYSTEM];
