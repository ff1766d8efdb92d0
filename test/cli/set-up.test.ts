// Runs that check less than they seem to, and mistakes in setting one up.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { currentLoader } from "../../scripts/khronos-layers";
import { ROOT } from "../../scripts/paths";
import { MISTAKES, Sandbox } from "./sandbox";
import { TEAM } from "./team";

test("a run without a pool says that nothing was checked, and still succeeds", () => {
  const box = new Sandbox();
  const { status, stderr } = box.run([TEAM], "--report=junit=out.xml", "--report=html=out.html");
  expect(status).toBe(0);
  for (const text of [stderr, box.read("out.xml"), box.read("out.html")])
    expect(text).toContain("nothing was checked, because no process created a command pool");
  expect(box.run([TEAM, "pool"]).stderr).not.toContain("nothing was checked");
});

test("only a merge of nothing but empty shards fails", () => {
  const box = new Sandbox();
  const shard = (name: string, ...command: string[]) =>
    box.vkpool("run", `--report=json=${name}`, "--", ...command);
  shard("good", TEAM, "pool");
  shard("empty", "true");
  shard("hidden", "env", "VK_LAYER_PATH=/nowhere", TEAM, "pool");
  expect(box.vkpool("report", "empty", "empty", "--report=json=both").status).toBe(2);
  expect(box.vkpool("report", "good", "both")).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("a shard ran no Vulkan under the layer: true"),
  });
  expect(box.vkpool("report", "good", "hidden").status).toBe(2);
});

describe("a typo in message_id_filter", () => {
  const variable = "VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER";
  const helps = (filter: string, ...options: string[]) => {
    const box = new Sandbox({ [variable]: filter });
    box.write("rule.ts", 'export default { name: "mine", summary: "", help: "" };');
    box.run([TEAM, "pool"], ...options);
    return box.report().findings.map(({ help }) => /did you mean (\S+)\?/.exec(help)?.[1]);
  };

  test("is named, with what was meant", () => {
    const typos = "begin-while-pendng,49,VUID-vkEndCommandBuffer-comandBuffer-00059";
    expect(helps(`${typos},00049,0x56e33c1c,Not-Recording,settings-`).sort()).toEqual([
      "00049",
      "VUID-vkEndCommandBuffer-commandBuffer-00059",
      "begin-while-pending",
      "settings",
    ]);
  });

  test("is not an id that a user's rule may raise", () => {
    expect(helps("mine,made-up-id,mime", "--rules=rule.ts")).toEqual(["mine"]);
  });

  test("fails the doctor", () => {
    expect(new Sandbox({ [variable]: "begin-while-pendng" }).vkpool("doctor")).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(
        /FAIL +settings: .*pendng.*\n.*did you mean begin-while-pending/,
      ),
    });
  });
});

describe("VK_LAYER_PATH", () => {
  test("is named when the command sets it, in its words or in a script", () => {
    const box = new Sandbox();
    box.write("test.sh", `VK_LAYER_PATH=/nowhere "${TEAM}" pool`);
    expect(box.run(["env", "VK_LAYER_PATH=/nowhere", TEAM, "pool"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("the command sets VK_LAYER_PATH"),
    });
    expect(box.run(["sh", "test.sh"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("VK_LAYER_PATH"),
    });
  });

  test("is named when it hides the layer from only some processes", () => {
    const script = '"$0" pool; VK_LAYER_PATH=/nowhere "$0" upload';
    expect(new Sandbox().run(["sh", "-c", script, TEAM]).stderr).toContain(
      "some processes may have gone unchecked: the command sets VK_LAYER_PATH",
    );
  });

  test("is named by the doctor unless it holds the layer", () => {
    const doctor = (path: string) => new Sandbox({ VK_LAYER_PATH: path }).vkpool("doctor").stdout;
    expect(doctor("/nowhere")).toMatch(/note +layer path: VK_LAYER_PATH is set/);
    expect(doctor(join(ROOT, "manifest"))).not.toContain("VK_LAYER_PATH");
  });
});

test.each([
  ["in a handler", "vkCreateCommandPool() {\n  throw new Error('oops');\n}", "rule.ts:6"],
  ["in a helper", "vkCreateCommandPool() {\n  help();\n}", "helper.ts:3"],
  ["by reporting nonsense", "vkCreateCommandPool(_, report) {\n  report(7);\n}", "rule.ts:6"],
  ["something that has no stack", "vkCreateCommandPool() {\n  throw 7;\n}", "rule.ts"],
  ["while it is loaded", "\nexplanation: missing()", "rule.ts:6"],
])("a rule that throws %s is given its place", (_, member, place) => {
  const box = new Sandbox();
  box.write("helper.ts", "interface None {}\nexport function help(): None {\n  return null.x;\n}");
  box.write(
    "rule.ts",
    `import { help } from "./helper";\ntype Erased = number;\n\nexport default { name: "mine", summary: "", help: "",\n${member} };`,
  );
  expect(box.run([TEAM, "pool"], "--rules=rule.ts").status).toBe(2);
  expect(box.report().problems).toEqual([expect.stringContaining(`(at ${box.path(place)})`)]);
});

describe("after `vkpool install`", () => {
  // Debian's own loader is too old to warn of a layer that it finds twice.
  const withLoader = ["env", `LD_PRELOAD=${currentLoader()}`, "VK_LOADER_DEBUG=warn"];

  test("a current loader finds the layer once, also where the command has another home", () => {
    const box = new Sandbox({ VK_ADD_LAYER_PATH: join(ROOT, "manifest") });
    box.vkpool("install");
    box.environment.VK_INSTANCE_LAYERS = "VK_LAYER_VKPOOL_validation";
    const twice = box.execute(withLoader[0], [...withLoader.slice(1), MISTAKES]);
    expect(twice.stderr).toMatch(/VKPOOL.*duplicate/);
    for (const home of [box.folder, "/nowhere"]) {
      const { status, stderr } = box.run([...withLoader, `HOME=${home}`, MISTAKES, "error"]);
      expect(stderr).not.toMatch(/VKPOOL.*duplicate/);
      expect(status).toBe(1);
    }
  });

  test("the doctor notices a manifest from an older vkpool", () => {
    const box = new Sandbox();
    box.vkpool("install");
    const name = ".local/share/vulkan/explicit_layer.d/VkLayer_vkpool.json";
    writeFileSync(box.path(name), box.read(name).replace("VK_EXT_validation_features", "VK_x"));
    expect(box.vkpool("doctor").stdout).toMatch(/FAIL +installation: .*older vkpool/);
  });
});
