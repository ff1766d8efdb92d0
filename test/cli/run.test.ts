import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { ROOT } from "../../scripts/paths";
import { isRunning } from "../../src/cli/run/processes";
import { CLI, ERROR_ID, MISTAKES, SOURCE, Sandbox, buildMistakes, signalChecker } from "./sandbox";

const ids = (box: Sandbox) => box.report().findings.map(({ id }) => id);

describe("exit status", () => {
  test.each([
    ["a clean program", ["record"], [], 0, /no findings; checked 1 process, 1 pool and \d+ calls/],
    ["an error", ["error"], [], 1, /vkpool: 1 error;/],
    ["a warning", ["warning"], [], 0, /vkpool: 1 warning;/],
    ["a warning, if asked", ["warning"], ["--fail-on", "warning"], 1, /1 warning/],
    ["an error, if never failing", ["error"], ["--fail-on=never"], 0, /1 error/],
    ["the command's own", ["error", "exit=7"], [], 7, /ended with status 7/],
    [
      "a dead checker",
      ["error", signalChecker("KILL")],
      ["--fail-on=never"],
      2,
      /incomplete: mistakes: .*died/,
    ],
  ])("%s", (_, words, options, status, summary) => {
    const box = new Sandbox();
    expect(box.run([MISTAKES, ...words], ...options)).toMatchObject({
      status,
      stderr: expect.stringMatching(summary),
    });
    expect(box.leftovers()).toEqual([]);
  });

  test("a command that never loads the layer is not green", () => {
    const box = new Sandbox();
    expect(box.run(["true"]).status).toBe(2);
    expect(box.report().problems).toEqual([expect.stringContaining("no process loaded the layer")]);
  });

  test("a checker that cannot start is not green", () => {
    const box = new Sandbox({ VK_VKPOOL_VALIDATION_NODE_PATH: "/no/node" });
    expect(box.run([MISTAKES, "record"]).status).toBe(2);
    expect(box.report().problems).toEqual([expect.stringContaining("/no/node")]);
  });

  test.each([
    [["--report", "json=missing/out.json"], "its folder does not exist"],
    [["--report", "json=tmp"], "it is a folder"],
    [["--report", "json=/proc/out.json"], "cannot write /proc/out.json"],
    [["--report", "sarrif=out"], "did you mean sarif?"],
    [["--report", "out.json"], "FORMAT=FILE"],
    [["--report", "html=./report.json"], "two reports"],
    [["--baseline", "absent.json"], "cannot read the baseline absent.json"],
    [["--rules", "absent.ts"], "no rule file absent.ts"],
    [["--fail-on", "sometimes"], "error, warning, never"],
    [["--reprot", "json=x"], "Did you mean --report"],
  ])("%j is refused before the command starts", (options, message) => {
    const box = new Sandbox();
    expect(box.run(["touch", "started"], ...options)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
    expect(readdirSync(box.folder)).toEqual(["tmp"]);
  });

  test("a command that does not exist is wrong usage", () => {
    const box = new Sandbox();
    expect(box.run(["./absent"])).toMatchObject({
      status: 2,
      stderr: "vkpool: cannot start ./absent: command not found\n",
    });
    expect(box.leftovers()).toEqual([]);
  });
});

describe("the command's surroundings", () => {
  test("stdin, stdout and arguments are its own", () => {
    const args = [CLI, "run", "sh", "-c", 'cat; echo "$@"', "sh", "--help", "--"];
    expect(new Sandbox().execute(process.execPath, args, "piped ").stdout).toBe(
      "piped --help --\n",
    );
  });

  test("the user's layers stay, and the run's folder is private", () => {
    const box = new Sandbox({ VK_INSTANCE_LAYERS: "VK_LAYER_mine", VK_ADD_LAYER_PATH: "/mine" });
    const script =
      'echo $VK_INSTANCE_LAYERS $VK_ADD_LAYER_PATH $(stat -c %a "$VKPOOL_RUN_DIRECTORY")';
    expect(box.run(["sh", "-c", script]).stdout).toBe(
      `VK_LAYER_VKPOOL_validation:VK_LAYER_mine ${ROOT}/manifest:/mine 700\n`,
    );
  });

  test("VK_LAYER_PATH does not hide the layer", () => {
    expect(new Sandbox({ VK_LAYER_PATH: "/mine" }).run([MISTAKES, "error"]).status).toBe(1);
  });

  test("each --rules file is loaded, wherever the command goes", () => {
    const box = new Sandbox();
    for (const name of ["one", "t,w:o"])
      box.write(`${name}.ts`, `throw new Error("loaded <${name}>");`);
    const { status } = box.run(
      ["sh", "-c", 'cd / && "$0" record', MISTAKES],
      "--rules=one.ts",
      "--rules=t,w:o.ts",
    );
    expect(status).toBe(2);
    expect(box.report().problems.join()).toMatch(/loaded <one>.*loaded <t,w:o>/s);
  });

  test("colour is for terminals, unless NO_COLOR is set", () => {
    const onTerminal = (box: Sandbox) =>
      box.execute("script", ["-qc", `"${process.execPath}" "${CLI}" run true`, "/dev/null"]).stdout;
    expect(onTerminal(new Sandbox({ TERM: "xterm" }))).toContain("\x1b[");
    expect(onTerminal(new Sandbox({ TERM: "xterm", NO_COLOR: "1" }))).toContain(
      "vkpool: no findings",
    );
    expect(new Sandbox({ TERM: "xterm" }).run(["true"]).stderr).not.toContain("\x1b[");
  });
});

describe("gathering", () => {
  test("paths start at --source-root", () => {
    const box = new Sandbox();
    box.run([MISTAKES, "error"], `--source-root=${__dirname}`);
    expect(box.report().findings[0]?.call.stack[0]?.file).toBe("programs/mistakes.c");
  });

  test("20 parallel processes with messengers and no stderr lose nothing", () => {
    const box = new Sandbox({ VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "100000" });
    const script =
      'for i in $(seq 20); do "$0" messenger $(yes error | head -$i) >/dev/null 2>&1 & done; wait';
    expect(box.run(["sh", "-c", script, MISTAKES], "--wait=100").status).toBe(1);
    expect(box.report()).toMatchObject({
      checked: { processes: 20, pools: 20 },
      findings: [{ id: ERROR_ID, count: 210, processes: 20, programs: ["mistakes"] }],
      problems: [],
      crashes: [],
    });
  });

  test("a misuse and then a segfault give 139, whole reports and the last calls", () => {
    const box = new Sandbox();
    const { status, stderr } = box.run(
      [MISTAKES, "error", "segfault"],
      "--report=html=report.html",
    );
    expect(status).toBe(139);
    expect(ids(box)).toEqual([ERROR_ID]);
    const last = box.report().crashes[0]?.threads[0]?.calls.at(-1);
    expect(last?.command).toBe("vkEndCommandBuffer");
    expect(last?.stack[0]?.function).toBe("end_without_begin");
    expect(stderr).toMatch(/last calls of thread[^]*vkEndCommandBuffer .*mistakes\.c:\d+/);
    expect(box.read("report.html")).toMatch(/last calls of thread[^]*00059[^]*<\/html>\n$/);
  });

  test.each([
    ["SIGINT", 130],
    ["SIGTERM", 143],
  ] as const)("%s reaches the command, and still gives the reports", async (signal, status) => {
    const box = new Sandbox();
    const child = await box.startUntilPaused(process.execPath, [
      CLI,
      "run",
      "--report=json=report.json",
      MISTAKES,
      "error",
      "pause",
    ]);
    child.kill(signal);
    expect(await once(child, "exit")).toEqual([status, null]);
    expect(box.report()).toMatchObject({ findings: [{ id: ERROR_ID }], problems: [] });
    expect(box.leftovers()).toEqual([]);
  });

  test("Ctrl-C on a terminal still gives the reports", async () => {
    const box = new Sandbox();
    const line = `exec "${process.execPath}" "${CLI}" run --report=json=report.json "${MISTAKES}" error pause`;
    const terminal = await box.startUntilPaused("script", ["-qec", line, "/dev/null"]);
    terminal.stdin?.write("\x03");
    expect(await once(terminal, "exit")).toEqual([130, null]);
    expect(box.report()).toMatchObject({ findings: [{ id: ERROR_ID }], problems: [] });
  });

  test("a stopped checker is killed, and its findings are kept", () => {
    const box = new Sandbox();
    const words = [
      "error",
      'shell=cp "$VKPOOL_RUN_DIRECTORY"/*.checker pid',
      signalChecker("STOP"),
      "exit=0",
    ];
    expect(box.run([MISTAKES, ...words], "--wait=0").status).toBe(2);
    expect(box.report()).toMatchObject({
      findings: [{ id: ERROR_ID }],
      problems: [expect.stringContaining("was killed")],
    });
    expect(isRunning(Number(box.read("pid")))).toBe(false);
  });

  test("a program left running is named, and left alive", () => {
    const box = new Sandbox();
    const script =
      '"$0" error pause >out 2>&1 & echo $! >pid; until grep -q paused out; do sleep 0.05; done';
    const { status } = box.run(["sh", "-c", script, MISTAKES], "--wait=0");
    expect(process.kill(Number(box.read("pid")))).toBe(true);
    expect(status).toBe(2);
    expect(box.report().problems).toEqual([expect.stringContaining("still running")]);
  });

  test("hostile names stay text in every output", () => {
    const box = new Sandbox({ GITHUB_ACTIONS: "true" });
    const name = String.raw`</script><b>]]>&\n::error::forged\r##[error]\033[2J\377\001`;
    const formats = ["junit", "sarif", "html"].map((format) => `--report=${format}=out.${format}`);
    const { stderr } = box.run(
      ["sh", "-c", '"$0" "name=$(printf "$1")" error', MISTAKES, name],
      ...formats,
    );
    expect(box.report().findings[0]?.message).toContain("</script><b>]]>&");
    expect(stderr.match(/^ *::.{10}/gm)).toEqual(["::error titl"]);
    expect(stderr.replaceAll("\n", "")).not.toMatch(/\p{Cc}|##\[/u);
    expect(
      box.execute("xmllint", ["--xpath", "string(//failure/@message)", "out.junit"]).stdout,
    ).toContain("</script><b>]]>&");
    expect(JSON.parse(box.read("out.sarif")).runs[0].results[0].message.text).toContain(
      "::error::forged",
    );
    expect(box.read("out.html")).not.toContain("</script><b>");
  });
});

test("a baseline survives another checkout, other lines and other names", () => {
  const source = readFileSync(SOURCE, "utf8");
  const [before, after] = [new Sandbox(), new Sandbox({ GITHUB_ACTIONS: "true" })];
  const original = buildMistakes(before.write("src/app.c", source), before.path("app"));
  const shifted = buildMistakes(
    after.write("src/app.c", "\n".repeat(40) + source),
    after.path("app"),
  );
  expect(before.run([original, "error"]).status).toBe(1);
  const baseline = `--baseline=${before.path("report.json")}`;

  expect(after.run([shifted, "record", "name=other", "error"], baseline)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining("no new findings, 1 known from the baseline"),
  });
  const { status, stderr } = after.run(
    [shifted, "error", "warning"],
    baseline,
    "--fail-on=warning",
  );
  expect(status).toBe(1);
  const line =
    source.split("\n").findIndex((text) => text.includes("if (vkBeginCommandBuffer")) + 41;
  expect(stderr.match(/^::\w+ file=.*?,line=\d+/gm)).toEqual([
    `::warning file=src/app.c,line=${line}`,
  ]);
});
