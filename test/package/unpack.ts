import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ROOT } from "../../scripts/paths";

/** Packs what has been built, and unpacks it as `folder`. The build must not run again beside other tests. */
export function unpackPackage(folder: string): void {
  mkdirSync(folder, { recursive: true });
  const staging = mkdtempSync(join(tmpdir(), "vkpool-pack-"));
  try {
    const manifest = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
    const folders = manifest.files.filter((name: string) => !name.startsWith("!"));
    execFileSync("cp", ["-r", ...folders, "README.md", "LICENSE", staging], { cwd: ROOT });
    writeFileSync(join(staging, "package.json"), JSON.stringify({ ...manifest, scripts: {} }));
    const tarball = execFileSync("npm", ["pack", "--silent"], { cwd: staging, encoding: "utf8" });
    execFileSync("tar", [
      "-xf",
      join(staging, tarball.trim()),
      "-C",
      folder,
      "--strip-components=1",
    ]);
  } finally {
    rmSync(staging, { recursive: true });
  }
}
