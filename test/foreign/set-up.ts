// Installs the package outside the checkout, with the other system's koffi.
import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { ROOT } from "../../scripts/paths";
import { unpackPackage } from "../package/unpack";
import { inPackage, inProject, machine } from "./chosen";
import tearDown from "./tear-down";

function install(): void {
  unpackPackage(inPackage("."));
  const listed = execFileSync("npm", ["ls", "--omit=dev", "--all", "--parseable"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  for (const folder of listed.trim().split("\n").slice(1)) {
    if (!folder.includes("@koromix"))
      cpSync(folder, inProject(relative(ROOT, folder)), { recursive: true });
  }
  const koffi = "node_modules/@koromix";
  cpSync(join(machine.folder, koffi), inProject(koffi), { recursive: true });
}

export default function setUp(): void {
  process.env.VKPOOL_TEST_PROJECT = realpathSync(mkdtempSync(join(tmpdir(), "my prøject 日本-")));
  try {
    install();
    machine.setUp();
  } catch (error) {
    tearDown();
    throw error;
  }
}
