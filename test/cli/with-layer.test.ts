// `vkpool run --with-layer`, with both versions of the Khronos layer.
import { currentKhronosLayer, systemKhronosLayer } from "../../scripts/khronos-layers";
import { Echoes } from "../../src/checker/other-layers/echoes";
import { parseWording } from "../../src/checker/other-layers/wording";
import { KHRONOS_LAYER } from "../harness/programs";
import { writeLayerManifest } from "../layer/test-layers/layers";
import { ERROR_ID, Sandbox } from "./sandbox";
import { TEAM, lineOf } from "./team";

const WITH = `--with-layer=${KHRONOS_LAYER}`;
const EMPTY_ID = "VUID-VkBufferCreateInfo-size-00912";

describe.each([systemKhronosLayer(), currentKhronosLayer()])(
  "Khronos $version",
  ({ folder, environment }) => {
    const sandbox = (extra = {}) =>
      new Sandbox({ VK_LAYER_PATH: folder, ...environment, ...extra });
    const errors = (box: Sandbox) => box.report().findings.filter((f) => f.severity === "error");
    const counts = (box: Sandbox) => errors(box).map(({ id, count }) => [id, count]);

    test("its error has the program's line, in every output, and is printed once", () => {
      const box = sandbox();
      const formats = ["junit", "sarif", "html"];
      const reports = formats.map((format) => `--report=${format}=out.${format}`);
      const { status, stdout, stderr } = box.run([TEAM, "empty"], WITH, ...reports);
      expect({ status, stdout }).toEqual({ status: 1, stdout: "goodbye\n" });
      expect(errors(box)).toMatchObject([
        { id: EMPTY_ID, layer: KHRONOS_LAYER, call: { command: "vkCreateBuffer" } },
      ]);
      expect(errors(box)[0]?.call.stack[0]?.line).toBe(lineOf("empty"));
      expect(errors(box)[0]?.message).not.toMatch(/MessageID|spec states/);
      expect(stderr.match(/^error\[khronos_validation\]/gm)).toHaveLength(1);
      for (const format of formats) expect(box.read(`out.${format}`)).toContain(EMPTY_ID);
    });

    test("a legal program is clean", () => {
      const box = sandbox();
      expect(box.run([TEAM, "pool"], WITH).status).toBe(0);
      expect(box.report().findings).toEqual([]);
    });

    test("the program's own messenger hears it once", () => {
      const box = sandbox();
      expect(box.run([TEAM, "messenger", "empty"], WITH).stdout).toBe(
        `heard ${EMPTY_ID}\ngoodbye\n`,
      );
      expect(counts(box)).toEqual([[EMPTY_ID, 1]]);
    });

    test("what both report counts once, and is muted once", () => {
      const box = sandbox();
      box.run([TEAM, "upload", "unbegun", "leak"], WITH);
      expect(errors(box).map(({ rule, count }) => [rule, count])).toEqual([
        ["not-recording", 1],
        ["not-recording", 1],
        ["object-outlives-device", 1],
      ]);
      const muted = sandbox({ VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: "not-recording,00912" });
      expect(muted.run([TEAM, "upload", "empty"], WITH).status).toBe(0);
      expect(muted.report().findings).toEqual([]);
    });

    test("it is heard while the instance is created and destroyed", () => {
      const box = sandbox();
      box.run(["sh", "-c", '"$0" bad-instance; "$0" leaked-messenger', TEAM], WITH);
      const lines = new Set(errors(box).map(({ call }) => call.stack[0]?.line));
      expect(lines).toEqual(new Set([lineOf("instance"), lineOf("end")]));
    });

    test("a baseline excuses it, and its repeats hide no new caller", () => {
      const box = sandbox();
      box.run([TEAM, "many-empty"], WITH, "--write-baseline=known.json");
      const options = [WITH, "--baseline=known.json", "--error-exit-code=66"];
      expect(box.run([TEAM, "many-empty"], ...options).status).toBe(0);
      expect(box.run([TEAM, "many-empty", "empty"], ...options).status).toBe(66);
    });

    test("it is heard though the user lists it first", () => {
      const box = sandbox({ VK_INSTANCE_LAYERS: `${KHRONOS_LAYER}:VK_LAYER_VKPOOL_validation` });
      box.run([TEAM, "empty", "upload"], WITH);
      expect(counts(box)).toEqual([
        [EMPTY_ID, 1],
        [ERROR_ID, 1],
      ]);
    });
  },
);

describe("a missing layer is named, and fails the run", () => {
  test.each([
    ["VK_LAYER_KHRONOS_validaton", {}, `did you mean ${KHRONOS_LAYER}?`],
    ["VK_LAYER_NOBODY_nothing", {}, "install it"],
    [KHRONOS_LAYER, { VK_LAYER_PATH: "/nowhere" }, "VK_LAYER_PATH is set"],
  ])("%s, before the command starts", (name, environment, remedy) => {
    expect(new Sandbox(environment).run(["echo", "ran"], "--with-layer", name)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining(`the layer ${name} is missing; ${remedy}`),
    });
  });

  test("one whose library does not load", () => {
    const box = new Sandbox();
    const layer = {
      name: "VK_LAYER_TEST_broken",
      type: "GLOBAL",
      library_path: "./libVkLayer_absent.so",
      api_version: "1.3.0",
      implementation_version: "1",
      description: "has no library",
    };
    box.write("layers/broken.json", JSON.stringify({ file_format_version: "1.2.0", layer }));
    box.environment.VK_ADD_LAYER_PATH = box.path("layers");
    expect(box.run([TEAM, "pool"], "--with-layer", layer.name).status).toBe(2);
    expect(box.report().problems).toEqual([
      expect.stringContaining("VK_LAYER_TEST_broken was not loaded"),
    ]);
  });
});

test.each([
  ["plain words", undefined, "plain words", []],
  ["[AppName: a] vkCmdDraw(): one\ntwo", "vkCmdDraw", "one", ["two"]],
  ['{"Function":"vkCmdDraw","Location":"x","MainMessage":"is bad"}', "vkCmdDraw", "x is bad", []],
])("another layer's message %j is taken apart", (text, command, message, notes) => {
  expect(parseWording("an-id", text)).toEqual({ command, message, notes });
});

test("a message about another command buffer is no echo, though it names the same set", () => {
  const echoes = new Echoes();
  const objects = [
    { kind: "command buffer", handle: 1n },
    { kind: "descriptor set", handle: 9n },
  ];
  echoes.note({ number: 5, address: 16 } as never, [{ id: ERROR_ID, objects }] as never);
  const isEcho = (...buffers: bigint[]) => {
    const named = [...buffers.map((handle) => ({ type: 6, handle })), { type: 23, handle: 9n }];
    const message = { id: "VUID-vkCmdDispatch-None-08114", objects: named };
    return echoes.has(message as never, { stack: [32] } as never, 7);
  };
  expect([isEcho(1n), isEcho(2n), isEcho()]).toEqual([true, false, false]);
});

test("its rule can be explained, and its ids may stay in the filter of a run without it", () => {
  const box = new Sandbox({ VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: EMPTY_ID });
  expect(box.vkpool("explain", "khronos_validation").stdout).toContain("--with-layer");
  expect(box.run([TEAM, "pool"], "--fail-on=warning").status).toBe(0);
});

test("a layer that has frame pointers but no unwind tables gets the program's line", () => {
  const box = new Sandbox();
  box.environment.VK_LAYER_PATH = box.folder;
  const flags = ["-O0", "-fno-omit-frame-pointer", "-fno-asynchronous-unwind-tables"];
  box.run([TEAM, "empty"], `--with-layer=${writeLayerManifest(box.folder, "complainer", flags)}`);
  const complaint = box.report().findings.find(({ id }) => id === "VUID-test-complaint");
  expect(complaint).toBeDefined();
  // Only x64 has the means.
  if (process.arch === "x64") expect(complaint?.call.stack[0]?.line).toBe(lineOf("empty"));
});
