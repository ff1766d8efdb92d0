// Handlers for single commands, for waits and for creations, through the real loader.
import { mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { readEndMark } from "../../bench/asks";
import { RUN_DIRECTORY_VARIABLE } from "../../src/checker/run/marks";
import { removeRunFolder } from "../../src/cli/run/folder";
import { PARAMETERS } from "../../src/vulkan/parameters";
import { RECORDED_COMMANDS } from "../../src/vulkan/registry";
import { buildProgram, marked, run } from "../findings/programs";
import { mismatches } from "../harness/mismatches";
import { testDriverLibrary } from "../harness/programs";
import { MODES, runScript, type Outcome } from "../harness/puppet";

const WAITS = ["vkWaitForFences", "vkQueueWaitIdle", "vkDeviceWaitIdle"];
const ALL = [...Object.keys(PARAMETERS), "createObjects"];

const listening = (reporting: string[], silent: string[] = []) => ({
  VK_VKPOOL_VALIDATION_RULES: join(__dirname, "opt-in-listener.ts"),
  VKPOOL_TEST_REPORTING: reporting.join(),
  VKPOOL_TEST_SILENT: silent.join(),
});
const program = () => buildProgram("arguments.c", "arguments");
const heardIn = (text: string) => text.match(/<(vk|create)\w+ .*>/g) ?? [];
const textOf = (steps: Outcome[]) =>
  steps.flatMap(({ messages }) => messages.map(({ text }) => text)).join("\n");

test("arguments of each type arrive exactly, and a handler by either name sees an alias", () => {
  const handlers =
    "SetStencilReference SetDepthBias SetBlendConstants SetLineStipple SetDepthTestEnableEXT FillBuffer DrawIndexed";
  const { stderr } = run(program(), [], {
    ...listening(handlers.split(" ").map((name) => `vkCmd${name}`)),
    VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log",
  });
  expect(heardIn(stderr)).toEqual([
    "<vkCmdSetStencilReference vkCmdSetStencilReference faceMask:2 reference:4294967295>",
    `<vkCmdSetDepthBias vkCmdSetDepthBias depthBiasConstantFactor:-1.5 depthBiasClamp:${Math.fround(0.1)} depthBiasSlopeFactor:3>`,
    "<vkCmdSetBlendConstants vkCmdSetBlendConstants blendConstants:0,0.25,-2,1>",
    "<vkCmdSetLineStipple vkCmdSetLineStippleEXT lineStippleFactor:2 lineStipplePattern:61680>",
    "<vkCmdSetDepthTestEnable vkCmdSetDepthTestEnableEXT depthTestEnable:true>",
    "<vkCmdFillBuffer vkCmdFillBuffer dstOffset:1099511627776n size:18446744073709551615n data:7>",
    "<vkCmdDrawIndexed vkCmdDrawIndexed indexCount:1 instanceCount:2 firstIndex:3 vertexOffset:-4 firstInstance:5>",
  ]);
  expect(stderr).toContain(marked("arguments.c", "draws"));
});

test("every command reaches its handler once, and can be refused", () => {
  const commands = RECORDED_COMMANDS.filter(({ name }) => name !== "vkCmdExecuteCommands");
  const script = [
    "pool p",
    "allocate p c",
    "begin c",
    ...commands.map(({ name }) => `cmd c ${name}`),
  ];
  const steps = runScript(script.join("\n"), { environment: listening(ALL) }).filter(({ call }) =>
    call.startsWith("cmd "),
  );
  expect(
    steps.map((step) => heardIn(textOf([step])).map((text) => text.match(/\w+ \w+/)[0])),
  ).toEqual(commands.map(({ name, promoted }) => [`${promoted} ${name}`]));
  expect(steps.flatMap(({ reached }) => reached)).toEqual([]);
});

test.each(Object.entries(MODES))("waits, and commands with objects: %s", (_, mode) => {
  const script = `
    pool p
    allocate p c
    allocate p s level=secondary
    record s
    buffer data named
    fence f,g named
    begin c
    clear c data => UNASSIGNED-heard ~ buffer "data">
    execute c s => UNASSIGNED-heard ~ vkCmdExecuteCommands commandBufferCount:1>
    end c
    submit q c fence=f
    wait f,g any => UNASSIGNED-heard
      ~ <vkWaitForFences vkWaitForFences fenceCount:2 waitAll:false timeout:18446744073709551615n fence "f", fence "g">
    wait f array=garbage => UNASSIGNED-heard ~ 615n>
    idle q => UNASSIGNED-heard ~ <vkQueueWaitIdle vkQueueWaitIdle queue
    idle d => UNASSIGNED-heard ~ <vkDeviceWaitIdle vkDeviceWaitIdle>
    # A refused wait proves nothing.
    reset-pool p => vkResetCommandPool-commandPool-00040
    wait f allow => UNASSIGNED-heard
    reset-pool p`;
  const handlers = [...WAITS, "vkCmdFillBuffer", "vkCmdExecuteCommands"];
  const steps = runScript(script, { environment: { ...mode, ...listening(handlers) } });
  expect(mismatches(steps.slice(0, -1))).toEqual([]);
});

test("createObjects sees the new objects inside the call, which a callback cannot undo", () => {
  const script = `
    sampler one
    set-layout bindings storage
    descriptor-pool sets
    allocate-sets sets a,b layout=bindings
    fence f
    destroy one`;
  const steps = runScript(script, { environment: listening(["createObjects"]) }).slice(3, -1);
  expect(steps.map((step) => heardIn(textOf([step])))).toEqual([
    ["<createObjects vkCreateSampler sampler #1>"],
    ["<createObjects vkCreateDescriptorSetLayout descriptor set layout #1>"],
    ["<createObjects vkCreateDescriptorPool descriptor pool #1>"],
    ["<createObjects vkAllocateDescriptorSets descriptor set #1, descriptor set #2>"],
    [],
    [],
  ]);
  expect(steps.map(({ result }) => result)).toEqual([0, 0, 0, 0, 0, undefined]);
});

describe("beside other rules", () => {
  const script = `device d features=dynamicRendering
    queue q
    pool p
    allocate p c
    fence f
    buffer data allow
    begin c
    clear c data
    begin-rendering c - allow
    end-rendering c allow
    end c
    submit q c fence=f
    wait f returns=2 allow
    wait f returns=2 allow
    reset-pool p
    idle q allow
    submit q c fence=f`;

  test("anyCall and vkCmd see what they saw without these handlers", () => {
    const heard = (silent: string[]) =>
      heardIn(
        textOf(
          runScript(script.replace(/(?<! allow|dynamicRendering|queue q)$/gm, " allow"), {
            environment: listening(["anyCall", "vkCmd"], silent),
          }),
        ),
      );
    const alone = heard([]);
    expect(alone.filter((text) => text.includes("vkCmdFillBuffer"))).toHaveLength(2);
    expect(heard(ALL)).toEqual(alone);
  });

  test("call numbers stay", () => {
    const numbersWith = (environment: NodeJS.ProcessEnv) =>
      runScript(script, { environment })
        .flatMap(({ messages }) => messages.filter(({ id }) => id.startsWith("VUID")))
        .flatMap(({ text }) => text.match(/call \d+/g));
    const usual = numbersWith({});
    expect(usual.length).toBeGreaterThan(2);
    expect(numbersWith(listening([], ALL))).toEqual(usual);
    expect(numbersWith(listening(["createObjects", "vkQueueWaitIdle"]))).toEqual(usual);
  });

  test("a finding in vkWaitForFences leaves the watch on a stuck wait", () => {
    const { stdout, stderr } = run(
      buildProgram("stalls.c", "stalls"),
      ["early_return", testDriverLibrary()],
      // The program stops waiting at the first finding that it hears, and it does not hear this kind.
      {
        ...listening(WAITS),
        VKPOOL_TEST_SEVERITY: "performance",
        VK_VKPOOL_VALIDATION_DEBUG_ACTION: "log,callback",
      },
    );
    expect(stderr).toContain("<vkWaitForFences");
    expect(stdout).toMatch(/^warning after [1-9]/);
  });
});

async function asksIn(frames: number, environment: NodeJS.ProcessEnv): Promise<number> {
  const folder = mkdtempSync(join(tmpdir(), "vkpool-opt-in-"));
  try {
    const { stderr } = run(program(), [String(frames)], {
      ...environment,
      [RUN_DIRECTORY_VARIABLE]: folder,
    });
    expect(stderr).toBe("");
    return (await readEndMark(folder)).asks;
  } finally {
    removeRunFolder(folder);
  }
}

test.each([
  [["vkCmdDispatch"], 0],
  [["vkCmdSetDepthBias"], 1],
  [[...WAITS, "createObjects"], 4],
])("with handlers for %j a frame asks %d times", async (handlers, each) => {
  const environment = listening([], handlers);
  expect((await asksIn(30, environment)) - (await asksIn(10, environment))).toBe(20 * each);
});
