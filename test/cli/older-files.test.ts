// Files that users keep from earlier releases still open whole. In format 1, the report and the
// baseline come from programs/mistakes.c, and two-callers.json and no-vulkan.json from
// programs/team.c. Never write them anew.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { loadSettings } from "../../src/settings/load";
import { ERROR_ID, MISTAKES, Sandbox } from "./sandbox";
import { TEAM } from "./team";

const FOLDER = join(__dirname, "../fixtures/format-1");
const BASELINE = join(FOLDER, "baseline.json");

test.each(["report.json", "baseline.json", "two-callers.json"])(
  "%s loses nothing on its way through",
  (name) => {
    const box = new Sandbox();
    const original = JSON.parse(readFileSync(join(FOLDER, name), "utf8"));
    const reports = ["json", "junit", "sarif", "html"].map((to) => `--report=${to}=report.${to}`);
    box.vkpool("report", join(FOLDER, name), ...reports);
    expect(JSON.parse(box.read("report.json"))).toEqual({
      ...original,
      formatVersion: 2,
      tool: expect.anything(),
      remarks: [],
      findings: original.findings.map((each) => ({
        ...each,
        commandLines: [],
        mergesCallers: true,
      })),
    });
    for (const format of ["junit", "sarif", "html"])
      for (const { id } of original.findings) expect(box.read(`report.${format}`)).toContain(id);
  },
);

test("the baseline still knows its findings, and no others", () => {
  const box = new Sandbox();
  expect(box.run([MISTAKES, "error", "warning", "frames"], "--baseline", BASELINE).status).toBe(0);
  expect(box.report().findings.map(({ id, baseline }) => [id, baseline])).toEqual([
    ["VUID-vkBeginCommandBuffer-commandBuffer-00049", "known"],
    [ERROR_ID, "known"],
    ["WARNING-vkpool-begin-while-recording", "new"],
  ]);
});

test("a finding that merged two callers excuses both, also once it is written in the new format", () => {
  const box = new Sandbox();
  const merged = join(FOLDER, "two-callers.json");
  box.vkpool("report", merged, "--write-baseline=small.json", "--report=json=migrated.json");
  for (const baseline of [merged, "small.json", "migrated.json"]) {
    const { status } = box.run(
      [TEAM, "draw", "upload"],
      "--baseline",
      baseline,
      "--error-exit-code=66",
    );
    expect([status, box.report().findings.length]).toEqual([0, 2]);
  }
  expect(box.run([TEAM, "draw", "upload", "at-exit"], "--baseline", merged).status).toBe(1);
});

test("a shard without Vulkan does not fail a merge", () => {
  const shards = ["two-callers.json", "no-vulkan.json"].map((name) => join(FOLDER, name));
  expect(new Sandbox().vkpool("report", ...shards, "--fail-on=never").status).toBe(0);
});

test("SARIF keeps the fingerprints by which code scanning knows its alerts", () => {
  const box = new Sandbox();
  box.vkpool("report", BASELINE, "--report=sarif=out.sarif");
  for (const { fingerprint } of JSON.parse(readFileSync(BASELINE, "utf8")).findings)
    expect(box.read("out.sarif")).toContain(`"vkpool/v1": "${fingerprint}"`);
});

test("every key of the settings file keeps its meaning", async () => {
  const { folder } = new Sandbox();
  const environment = { HOME: folder, VK_LAYER_SETTINGS_PATH: FOLDER };
  expect(await loadSettings({ environment, directory: folder, api: [] })).toMatchObject({
    problems: [],
    settings: {
      debug_action: ["log", "callback"],
      log_filename: join(folder, "vkpool #1.log"),
      report_flags: ["error", "warn"],
      message_id_filter: [
        "00049",
        "VUID-vkResetCommandPool-commandPool-00040",
        "pool-per-frame",
        "0x1a2b3c4d",
      ],
      enable_message_limit: false,
      duplicate_message_limit: 3,
      message_format_json: true,
      thread_safety: false,
      full_stacks: true,
      pool_advice: true,
      growth_threshold: 500,
      always_ask: true,
      checker_timeout_ms: 60_000,
      rules: [join(FOLDER, "house-rules.ts")],
    },
  });
});

test("the layer obeys the settings file, and runs the rule that it names", () => {
  const box = new Sandbox({ VK_LAYER_SETTINGS_PATH: FOLDER });
  expect(box.run([MISTAKES, "error", "frames"]).status).toBe(1);
  expect(box.report().problems).toEqual([]);
  expect(box.read("vkpool #1.log").match(/(?<="VUID": ")[^"]+/g)).toEqual(["no-pools", ERROR_ID]);
});

// Written from `team-program upload leak`.
test.each(["report.json", "baseline.json"])(
  "%s of format 2 knows its findings, and no others",
  (name) => {
    const box = new Sandbox();
    box.run([TEAM, "upload", "leak", "draw"], "--baseline", join(FOLDER, "../format-2", name));
    expect(
      box
        .report()
        .findings.map(({ baseline }) => baseline)
        .sort(),
    ).toEqual(["known", "known", "new"]);
  },
);
