// The setting error_exit_code, and what a run says of how its processes ended.
import { join } from "node:path";
import { ROOT } from "../../scripts/paths";
import { ERROR_ID, MISTAKES, Sandbox } from "./sandbox";
import { TEAM } from "./team";

const SETTING = { VK_VKPOOL_VALIDATION_ERROR_EXIT_CODE: "66" };

describe("without `vkpool run`", () => {
  const alone = (extra = {}) =>
    new Sandbox({
      VK_ADD_LAYER_PATH: join(ROOT, "manifest"),
      VK_INSTANCE_LAYERS: "VK_LAYER_VKPOOL_validation",
      ...SETTING,
      ...extra,
    });

  test.each([
    ["an error, with what was buffered to the last", ["upload"], 66, "goodbye\n"],
    ["an error in a destructor", ["at-exit"], 66, "goodbye\n"],
    [
      "an error that a messenger takes",
      ["messenger", "upload"],
      66,
      `heard ${ERROR_ID}\ngoodbye\n`,
    ],
    ["an error before a fork", ["upload", "fork"], 66, "goodbye\nchild 0\ngoodbye\n"],
    ["an error before quick_exit", ["upload", "quick_exit"], 66, ""],
    ["no finding", ["pool"], 0, "goodbye\n"],
  ])("%s", (_, words, status, stdout) => {
    expect(alone().execute(TEAM, words)).toMatchObject({ status, stdout });
  });

  test("a warning and a muted error leave the program's own code", () => {
    const box = alone({ VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: "00059" });
    expect(box.execute(MISTAKES, ["warning", "error", "exit=3"]).status).toBe(3);
  });
});

describe("under `vkpool run`", () => {
  const statusOf = (box: Sandbox, command: string[], ...options: string[]) => {
    box.run(command, ...options);
    return box.report().runs[0]?.status;
  };

  test("it follows --fail-on", () => {
    const box = new Sandbox(SETTING);
    expect(statusOf(box, [MISTAKES, "warning"], "--fail-on=warning")).toBe(66);
    expect(statusOf(box, [MISTAKES, "error"], "--fail-on=never")).toBe(0);
  });

  test("only a caller that the baseline lacks fails, even past the message limit", () => {
    const box = new Sandbox(SETTING);
    expect(box.run([TEAM, "upload"], "--write-baseline=known.json").status).toBe(0);
    const known = Array.from({ length: 12 }, () => "upload");
    expect(statusOf(box, [TEAM, ...known], "--baseline=known.json")).toBe(0);
    expect(statusOf(box, [TEAM, ...known, "draw"], "--baseline=known.json")).toBe(66);
  });

  test.each([
    ["as the command", [TEAM, "pool", "_exit"]],
    ["below the command", ["sh", "-c", '"$0" pool _exit; true', TEAM]],
  ])("a clean _exit(0) %s is no crash", (_, command) => {
    const box = new Sandbox();
    expect(box.run(command)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^\nvkpool: no findings; checked .*\n$/),
    });
    expect(box.report().crashes).toEqual([]);
  });
});
