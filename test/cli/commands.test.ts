import { existsSync, lstatSync, readdirSync, rmSync, symlinkSync } from "node:fs";
import { version } from "../../package.json";
import { finding, reportOf } from "../report/samples";
import { CLI, ERROR_ID, MISTAKES, Sandbox } from "./sandbox";

test("--version and --help succeed, and no command is wrong usage", () => {
  const box = new Sandbox();
  expect(box.vkpool("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
  expect(box.vkpool("run", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Exit status"),
  });
  expect(box.vkpool()).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("Usage: vkpool"),
  });
});

describe("report", () => {
  const shards = (
    box: Sandbox,
    second = reportOf([finding({ count: 3 }), finding({ line: 99 })]),
  ) => [
    box.write("one.json", JSON.stringify(reportOf([finding({ count: 2 })]))),
    box.write("two.json", JSON.stringify(second)),
  ];

  test("merges shards into any format", () => {
    const box = new Sandbox();
    const { status, stdout } = box.vkpool(
      "report",
      ...shards(box),
      "--report=json=report.json",
      "--report=junit=/dev/stdout",
    );
    expect(status).toBe(1);
    expect(box.report()).toMatchObject({
      checked: { processes: 2 },
      findings: [{ count: 5 }, { count: 1 }],
    });
    expect(stdout).toContain('failures="2"');
  });

  test("a shard that was not validated fails the merge", () => {
    const box = new Sandbox();
    const files = shards(box, { ...reportOf([]), problems: ["the checker died"] });
    expect(box.vkpool("report", ...files, "--fail-on=never").status).toBe(2);
  });

  test("writes through a link, and leaves no draft", () => {
    const box = new Sandbox();
    symlinkSync(box.write("tmp/target.json", "old"), box.path("link.json"));
    box.vkpool("report", ...shards(box), "--report=json=link.json");
    expect(lstatSync(box.path("link.json")).isSymbolicLink()).toBe(true);
    expect(box.report("tmp/target.json").findings).toHaveLength(2);
    expect(box.leftovers()).toEqual(["target.json"]);
  });

  test.each([
    ["/dev/stderr", "2>out"],
    ["/dev/fd/2", "2>out"],
    ["/proc/self/fd/2", "2>out"],
    ["link", "2>out"],
    ["out", "2>out"],
    ["/dev/stdout", ">out 2>&1"],
    ["/dev/fd/1", ">out 2>&1"],
    ["/dev/fd/3", "3>out 2>&3"],
    ["/dev/stderr", "2>&1 | cat >out"],
  ])("a report to %s with %s is whole, and the summary follows it", (path, redirection) => {
    const box = new Sandbox();
    symlinkSync("/dev/stderr", box.path("link"));
    const command = [process.execPath, CLI, "report", ...shards(box), `--report=json=${path}`];
    box.execute("sh", ["-c", `"$@" ${redirection}`, "sh", ...command]);
    const [json, summary] = box.read("out").split(/(?<=^}\n)/m);
    expect(JSON.parse(json).findings).toHaveLength(2);
    expect(summary).toContain("vkpool: 2 errors");
  });

  test.each([1, 2])("a report to descriptor %d on a full disk fails the command", (descriptor) => {
    const box = new Sandbox();
    const options = ["--fail-on=never", `--report=json=/dev/fd/${descriptor}`];
    const command = [process.execPath, CLI, "report", ...shards(box), ...options];
    const script = `"$@" ${descriptor}>/dev/full`;
    expect(box.execute("sh", ["-c", script, "sh", ...command]).status).toBe(2);
  });

  test("a descriptor that is not open is refused before the command starts", () => {
    const box = new Sandbox();
    expect(box.vkpool("run", "--report=json=/dev/fd/99", "--", "echo", "ran")).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringContaining("cannot write /dev/fd/99: the descriptor is not open"),
    });
  });

  test("a report that cannot be written after all fails the command", () => {
    const box = new Sandbox();
    const { status, stderr } = box.vkpool(
      "report",
      ...shards(box),
      "--fail-on=never",
      "--report=json=/dev/full",
    );
    expect(status).toBe(2);
    expect(stderr).toContain("cannot write /dev/full: no space left on device");
  });
});

describe("install", () => {
  test("VK_INSTANCE_LAYERS alone is then enough, with no Node on PATH, until uninstall", () => {
    const box = new Sandbox({ PATH: "/nowhere", VK_INSTANCE_LAYERS: "VK_LAYER_VKPOOL_validation" });
    expect([box.vkpool("install").status, box.vkpool("install").status]).toEqual([0, 0]);
    expect(box.execute(MISTAKES, ["error"]).stderr).toContain(ERROR_ID);
    box.run([MISTAKES, "error"]);
    expect(box.report()).toMatchObject({ checked: { processes: 1 }, findings: [{ count: 1 }] });

    expect(box.vkpool("uninstall").stdout).toContain("Removed");
    expect(box.execute(MISTAKES, ["error"]).stderr).not.toContain(ERROR_ID);
    expect(readdirSync(box.path(".local/share"), { recursive: true })).toEqual([
      "vulkan",
      "vulkan/explicit_layer.d",
    ]);
    expect(box.vkpool("uninstall")).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("not installed"),
    });
  });

  test("honours XDG_DATA_HOME", () => {
    const box = new Sandbox();
    box.environment.XDG_DATA_HOME = box.path("data");
    box.vkpool("install");
    expect(existsSync(box.path("data/vulkan/explicit_layer.d/VkLayer_vkpool.json"))).toBe(true);
  });
});

describe("doctor", () => {
  test("catches a real faulty call, whatever is muted", () => {
    const { status, stdout } = new Sandbox({
      VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: "01937",
    }).vkpool("doctor");
    expect(stdout).toMatch(
      /ok +loader: 1\.\d+\.\d+\nok +driver: llvmpipe.*\nok +faulty call: caught as .*01937/,
    );
    expect(status).toBe(0);
  });

  test.each([
    [
      { VK_ICD_FILENAMES: "/no/driver.json" },
      /FAIL +driver: vkCreateInstance returned -9\n +help: install a Vulkan driver/,
    ],
    [
      { VK_VKPOOL_VALIDATION_NODE_PATH: "/no/node" },
      /FAIL +Node: .*\n +help: install Node[^]*FAIL +faulty call/,
    ],
    [
      { VK_VKPOOL_VALIDATION_FULL_STACK: "1" },
      /FAIL +settings: .*\n +help: did you mean \w+_FULL_STACKS/,
    ],
  ])("gives a remedy for %j", (environment, remedy) => {
    expect(new Sandbox(environment).vkpool("doctor")).toMatchObject({
      status: 2,
      stdout: expect.stringMatching(remedy),
    });
  });

  test("notices an installation whose Node has gone", () => {
    const box = new Sandbox();
    box.vkpool("install");
    rmSync(box.path(".local/share/vkpool/node"));
    expect(box.vkpool("doctor").stdout).toMatch(
      /FAIL +installation: .*leads nowhere\n +help: run `vkpool install`/,
    );
  });
});

describe("explain", () => {
  const box = new Sandbox();
  const id = "VUID-vkCreateCommandPool-queueFamilyIndex-01937";

  test("takes a VUID, its digits, its hash or the rule's name", () => {
    const { stdout } = box.vkpool("explain", id);
    expect(stdout).toContain(`cmdbuffers.html#${id}`);
    const [headline = "", name = ""] = /^error\[(.+?)\].*/.exec(stdout) ?? [];
    for (const query of ["01937", "0x56e33c1c", name, `error[${name}]:`]) {
      expect(box.vkpool("explain", query)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(headline),
      });
    }
    expect(box.vkpool("explain").stdout).toContain(name);
  });

  test("shows every rule that has the id", () => {
    const { stdout } = box.vkpool("explain", "UNASSIGNED-Threading-MultipleThreads-Write");
    expect(stdout.match(/(?<=^error\[)[\w-]+/gm)?.sort()).toEqual([
      "pool-shared-by-threads",
      "queue-shared-by-threads",
    ]);
  });

  test("folds the VUIDs that every command has", () => {
    const { stdout } = box.vkpool("explain", "VUID-vkCmdDraw-commandBuffer-recording");
    const name = /\[(.+?)\]/.exec(stdout)?.[1] ?? "";
    expect(box.vkpool("explain", name).stdout).toMatch(
      /VUID-vkCmd\*-commandBuffer-recording \(\d{3} commands\)/,
    );
  });

  test("suggests the nearest id", () => {
    expect(box.vkpool("explain", id.replace("Family", "Famly"))).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`did you mean ${id}?`),
    });
  });
});
