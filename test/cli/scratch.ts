import { mkdtempSync, realpathSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { removeRunFolder } from "../../src/cli/run/folder";

const made: string[] = [];

afterAll(() => made.forEach((folder) => removeRunFolder(folder)));

/** An empty folder that lasts until the end of the test file. */
export function scratchFolder(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "vkpool-test-")));
  made.push(folder);
  return folder;
}
