// Programs that are not ours, alone under the layer and stacked with each Khronos layer.
import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readEndMark } from "../../bench/asks";
import { currentKhronosLayer, systemKhronosLayer } from "../../scripts/khronos-layers";
import { DIST, ROOT } from "../../scripts/paths";
import { RUN_DIRECTORY_VARIABLE } from "../../src/checker/run/marks";
import { scratchFolder } from "../cli/scratch";
import { KHRONOS_LAYER, VKPOOL_LAYER, layerEnvironment } from "../harness/programs";
import { glmark2, mpv, qtQuick, vkcube } from "../harness/real-programs";
import { countCalls, writeLayerManifest } from "./test-layers/layers";

const OURS = join(ROOT, "manifest");
const CURRENT = currentKhronosLayer();

// Debian 12's vulkaninfo breaks these two rules with or without vkpool.
const VULKANINFO_MISTAKES = /VUID-vkGetPhysicalDeviceSurfaceCapabilities2KHR-pNext-0777[67]/g;

// From the program down. An older loader stacks layers in the order in which it finds them.
const STACKS = [
  ["alone", [VKPOOL_LAYER], [OURS], {}],
  ...[systemKhronosLayer(), CURRENT].flatMap(({ version, folder, environment }) => [
    [
      `above the Khronos layer ${version}`,
      [VKPOOL_LAYER, KHRONOS_LAYER],
      [OURS, folder],
      environment,
    ],
    [
      `below the Khronos layer ${version}`,
      [KHRONOS_LAYER, VKPOOL_LAYER],
      [folder, OURS],
      environment,
    ],
  ]),
];

/** Runs `vkpool run` on a display of its own, and proves that the layers were stacked as given. */
function runUnder(layers: string[], folders: string[], args: string[], variables = {}) {
  const env = layerEnvironment(undefined, {
    VK_LAYER_PATH: folders.join(":"),
    VK_INSTANCE_LAYERS: layers.join(":"),
    VK_LOADER_DEBUG: "layer",
    ...variables,
  });
  const run = [process.execPath, join(DIST, "cli.js"), "run", ...args];
  const { status, stdout, stderr } = spawnSync("xvfb-run", ["-a", ...run], {
    env,
    encoding: "utf8",
    maxBuffer: 1 << 28,
  });
  const output = stdout + stderr;
  const [, chain] = output.split("vkCreateInstance layer callstack");
  expect(chain.match(/VK_LAYER_\w+_(validation|counter)/g).slice(0, layers.length)).toEqual(layers);
  expect(output).toMatch(/checked 1 process/);
  return { status, output };
}

describe.each(STACKS)("%s", (_stack, layers, folders, environment) => {
  test.each([["vulkaninfo"], ["vkcube", "--c", "100"]].map((command) => [command]))(
    "%s has no finding",
    (command) => {
      const args = ["--fail-on", "warning", "--", ...command];
      const { status, output } = runUnder(layers, folders, args, environment);
      // The Khronos layer would also report a call of ours that is not valid.
      expect(output.replace(VULKANINFO_MISTAKES, "").match(/(VUID|UNASSIGNED)-.*/g)).toBeNull();
      expect(status).toBe(0);
    },
  );
});

describe("a program that uses descriptors heavily", () => {
  test.each([
    ["mpv with its own renderer", () => mpv("gpu")],
    ["mpv with libplacebo's", () => mpv("gpu-next")],
    ["glmark2 on zink", glmark2],
  ])("%s has no error that the Khronos layer lacks", (_name, command) => {
    const folder = scratchFolder();
    const [report, counts] = ["report.json", "counts"].map((name) => join(folder, name));
    const counter = writeLayerManifest(folder, "counter");
    // In one run both judge the same calls. Below the Khronos layer, which wraps handles, vkpool
    // sees the driver's own, and those come back after a destroy.
    const { status, output } = runUnder(
      [KHRONOS_LAYER, VKPOOL_LAYER, counter],
      [CURRENT.folder, OURS, folder],
      ["--fail-on", "never", "--report", `json=${report}`, "--", ...command()],
      { ...CURRENT.environment, VKPOOL_TEST_COUNTS: counts },
    );
    const theirs = [...output.matchAll(/Validation Error: \[ (\S+) \]/g)].map(([, id]) => id);
    const onlyOurs = JSON.parse(readFileSync(report, "utf8"))
      .findings.filter(({ id, severity }) => severity === "error" && !theirs.includes(id))
      .map(({ id, message }) => `${id}: ${message}`);
    expect(onlyOurs).toEqual([]);
    expect(status).toBe(0);
    expect(countCalls(counts, /UpdateDescriptorSet|PushDescriptorSet/)).toBeGreaterThan(100);
    expect(countCalls(counts, /BindDescriptorSets|PushDescriptorSet/)).toBeGreaterThan(100);
    expect(countCalls(counts, /BindPipeline/)).toBeGreaterThan(100);
    expect(countCalls(counts, /DestroyImageView/)).toBeGreaterThan(0);
  });
});

// These are true, and docs/khronos-differences.md says why. A newer release may have mended them.
test.each([
  ["mpv with its own renderer", () => mpv("gpu"), /05149: .* while a present may still be waiting/],
  [
    "mpv with libplacebo's",
    () => mpv("gpu-next"),
    /05149: .* while a present may still be waiting/,
  ],
  ["Qt Quick", qtQuick, /01779: .* is given to an acquire while pending work waits on it/],
])("%s has no finding but its known mistake with semaphores", (_name, command, mistake) => {
  const report = join(scratchFolder(), "report.json");
  const args = ["--fail-on", "never", "--race-hunt", "--report", `json=${report}`];
  const { status } = runUnder([VKPOOL_LAYER], [OURS], [...args, "--", ...command()]);
  const { findings, checked } = JSON.parse(readFileSync(report, "utf8"));
  const texts = findings.map(({ id, message }) => `${id}: ${message}`);
  expect(texts.filter((text) => !mistake.test(text))).toEqual([]);
  expect(checked.calls).toBeGreaterThan(200);
  expect(status).toBe(0);
});

/** mpv's teardown has a finding, after which it asks about each of however many buffers it has made. */
const withoutTeardown = (command: string[]): string[] => [
  ...["sh", "-c", '"$@"; [ $? = 137 ]', "sh", ...command],
  `--script=${join(__dirname, "skip-teardown.lua")}`,
];

async function countsOf(command: string[]) {
  const folder = scratchFolder();
  const env = layerEnvironment(undefined, { [RUN_DIRECTORY_VARIABLE]: folder });
  execFileSync("xvfb-run", ["-a", ...command], { env, stdio: "pipe" });
  return (await readEndMark(folder)) as { asks: number; calls: number };
}

test.each([
  ["vkcube", vkcube],
  ["mpv with its own renderer", (frames: number) => withoutTeardown(mpv("gpu", frames))],
  ["mpv with libplacebo's", (frames: number) => withoutTeardown(mpv("gpu-next", frames))],
  ["glmark2 on zink", glmark2],
])("%s asks nothing in a steady frame", async (_name, command) => {
  const short = await countsOf(command(40));
  const long = await countsOf(command(240));
  expect(long.calls).toBeGreaterThan(short.calls);
  expect(long.asks - short.asks).toBe(0);
});
