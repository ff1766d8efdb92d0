// Runs programs/speaker.c from a shell line, so that tests can redirect as users do.
import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { compile } from "../../scripts/compile";
import { BUILD, ROOT } from "../../scripts/paths";
import { variableFor } from "../../src/settings/entry";
import { scratchFolder } from "../cli/scratch";
import { layerEnvironment, testDriver } from "../harness/programs";

const APP = join(ROOT, "test/findings/programs");
const SPEAKER = compile({
  output: join(BUILD, "test/output/speaker"),
  sources: [join(__dirname, "programs/speaker.c"), join(APP, "app.c")],
  headers: [join(APP, "app.h")],
  flags: ["-Wno-unused-parameter", "-pthread", "-lvulkan"],
});

/** The whole findings in `text` about the speaker's mistake. */
export const findingsIn = (text: string): number =>
  text.match(/^error\[.*\n( .*\n)*.*commandBuffer-00046\)\n\n/gm)?.length ?? 0;

export const mistakes = (count: number): string => "mistake ".repeat(count);

/** `line` names the program `$speaker`. The streams that it does not redirect are sockets. */
export function shell(
  line: string,
  settings: Record<string, string> = {},
  files: Record<string, string> = {},
) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const variables = Object.entries(settings).map(([key, value]) => [variableFor(key), value]);
  const env = layerEnvironment(testDriver(), {
    ...Object.fromEntries(variables),
    speaker: SPEAKER,
  });
  const { status, stdout, stderr } = spawnSync("bash", ["--norc", "-o", "pipefail", "-c", line], {
    cwd,
    env,
    encoding: "utf8",
    timeout: 120_000,
  });
  expect({ status, stderr }).toMatchObject({ status: 0 });
  const read = (name: string): string => readFileSync(join(cwd, name), "utf8");
  return { stdout, stderr, read, lines: stdout.trimEnd().split("\n") };
}
