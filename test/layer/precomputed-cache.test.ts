// What a program can do before the checker is up.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { START_COMMAND } from "../../bench/workloads";
import { scratchFolder } from "../cli/scratch";
import { mismatches } from "../harness/mismatches";
import { layerEnvironment } from "../harness/programs";
import { MODES, runFailure, runScript, runScripts, type Driver } from "../harness/puppet";
import { images } from "../setups/holding";
import { PASS_LEFT_OPEN } from "../setups/scoping";

const NOTHING_SET = { VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: undefined };

function write(path: string, text: string): string {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { mode: 0o755 });
  return path;
}

/** It never answers, and ends with the program. A call that waited for it would time out. */
const silentNode = () => ({
  VK_VKPOOL_VALIDATION_NODE_PATH: write(
    join(scratchFolder(), "node"),
    '#!/bin/sh\nwhile kill -0 "$4"; do sleep 0.1; done\n',
  ),
});

const lifeOfBuffers = (poolFlags: number, usage: number) => `
  pool p flags=${poolFlags}
  allocate p a,b
  buffer data
  fence f
  begin a flags=${usage}
  clear a data
  end a
  begin b flags=${usage}
  end b
  submit q a fence=f
  wait f
  reset-fence f
  submit2 q b fence=f khr
  idle q
  ${poolFlags & 2 ? "reset b\nbegin a\nend a" : ""}
  reset-pool p
  record a
  free p a
  clean-up`;

const DRAWING = `device d features=dynamicRendering
  queue q
  pool p
  allocate p c,first
  ${images("target")}
  render-pass once
  framebuffer frame once target.view
  begin c`;

const LEGAL = [
  ...[
    "begin-pass c once frame\nend-pass c",
    "begin-pass c once frame v2\nend-pass c v2",
    "begin-rendering c target.view\nend-rendering c",
  ].map(
    (pass) => `${DRAWING}
    ${pass}
    ${pass}
    end c
    swapchain w
    semaphore ready,drawn
    acquire w signal=ready
    submit q c wait=ready signal=drawn
    present q w wait=drawn
    idle q
    clean-up`,
  ),
  ...[0, 1, 2, 3].flatMap((flags) => [0, 1, 4].map((usage) => lifeOfBuffers(flags, usage))),
  `buffer data
   set-layout bindings storage
   pipeline-layout layout bindings
   descriptor-pool sets
   allocate-sets sets s layout=bindings
   write s 0:storage data
   shader code uses=0:storage
   pipeline simulate code layout=layout
   semaphore t timeline=0
   fence f signaled
   pool p
   allocate p c
   begin c
   label c begin=work
   bind-pipeline c simulate
   bind-sets c layout s
   dispatch c
   label c end
   end c
   reset-fence f
   signal t:1
   submit q c wait=t:1 signal=t:2
   wait-value t:2
   poll t
   reset-sets sets
   clean-up`,
];

test("a legal program with no settings never waits for the checker", () => {
  const run = runScripts(LEGAL, { environment: { ...NOTHING_SET, ...silentNode() } });
  expect(runFailure(run)).toBeUndefined();
  expect(run.outcomes.flatMap(mismatches)).toEqual([]);
});

test("nor does the benchmark's shortest program, on lavapipe", () => {
  const environment = { ...layerEnvironment(), ...silentNode() };
  const { status, stderr } = spawnSync(START_COMMAND[0], START_COMMAND.slice(1), {
    env: environment,
    encoding: "utf8",
  });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
});

const RECORDED = "pool p\nallocate p a\nrecord a";
const FIRST_MISTAKES = {
  "the very first call": "pool p family=99 => vkCreateCommandPool-queueFamilyIndex-01937",
  "a begin without the pool's flag": `${RECORDED}\nbegin a => vkBeginCommandBuffer-commandBuffer-00050`,
  "a pending buffer": `${RECORDED}\nsubmit q a\nfree p a => vkFreeCommandBuffers-pCommandBuffers-00047`,
  "a spent buffer": `pool p\nallocate p a\nbegin a flags=1\nend a\nsubmit q a\nidle q
    submit q a => vkQueueSubmit-pCommandBuffers-00070`,
  "a pass left open": `${DRAWING}\nbegin-pass c once frame\nend c => ${PASS_LEFT_OPEN}`,
  "a second subpass that is left out, after a plain pass": `${DRAWING}
    render-pass twice subpasses=2
    framebuffer frame2 twice target.view
    begin-pass c once frame
    end-pass c
    begin-pass c twice frame2
    end-pass c => vkCmdEndRenderPass-None-00910`,
  "a signalled fence": "fence f signaled\nsubmit q - fence=f => vkQueueSubmit-fence-00063",
  "another device's buffer": `device one\n${RECORDED}\ndevice two\nqueue q
    submit q a => VkSubmitInfo-pCommandBuffers-parameter`,
  ...Object.fromEntries(
    ["pool x", "fence x", "semaphore x", "sampler x"].map((creation) => [
      `a leaked ${creation.split(" ")[0]}`,
      `${creation}\ndestroy d => vkDestroyDevice-device-05137`,
    ]),
  ),
};

describe.each<Driver>(["test driver", "lavapipe"])("on %s", (driver) => {
  test.each(Object.entries(FIRST_MISTAKES))(
    "%s is reported inside its call, as with always_ask",
    (_, script) => {
      const [precomputed, asked] = [NOTHING_SET, MODES["always ask"]].map((environment) =>
        runScript(script, { driver, environment }),
      );
      const texts = (steps) =>
        steps.map(({ messages }) => messages.map(({ text }) => text.replace(/0x\w+/g, "")));
      expect(mismatches(precomputed)).toEqual([]);
      expect(texts(precomputed)).toEqual(texts(asked));
    },
  );
});

const WRONG = "vkpool_validation.always_ask = perhaps\n";
const inFolder = (variable: string, path: string) => () => {
  const folder = scratchFolder();
  write(join(folder, path, "vk_layer_settings.txt"), WRONG);
  return { XDG_DATA_HOME: undefined, [variable]: folder };
};

test.each([
  ["a variable in lower case", () => ({ vk_vkpool_validation_always_ask: "perhaps" })],
  ["VK_LAYER_SETTINGS_PATH", inFolder("VK_LAYER_SETTINGS_PATH", "")],
  ["the data folder", inFolder("XDG_DATA_HOME", "vulkan/settings.d")],
  ["the home folder", inFolder("HOME", ".local/share/vulkan/settings.d")],
  // The puppet runs in its home.
  ["the working directory", inFolder("HOME", "")],
])("the shim notices a setting in %s", (_, variables) => {
  const steps = runScript("pool p", { environment: { ...NOTHING_SET, ...variables() } });
  expect(steps.flatMap(({ messages }) => messages.map(({ id }) => id))).toEqual([
    "VALIDATION-SETTINGS",
  ]);
});
