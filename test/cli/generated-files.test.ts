import { spawnSync } from "node:child_process";
import { ROOT } from "../../scripts/paths";

test("the manifest and the generated docs are current", () => {
  const result = spawnSync("npm", ["run", "--silent", "generate", "--", "--check"], {
    cwd: ROOT,
    encoding: "utf8",
  });
  expect(result).toMatchObject({ status: 0, stderr: expect.not.stringContaining("out of date") });
});
