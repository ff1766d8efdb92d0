// `--write-baseline`, and how often a run prints a finding.
import { CREATION_STACKS_VARIABLE } from "../../src/checker/run/marks";
import { ERROR_ID, Sandbox, signalChecker, MISTAKES } from "./sandbox";
import { TEAM, lineOf } from "./team";

const entry = (caller: string) =>
  `{"id":"${ERROR_ID}","call":"vkEndCommandBuffer","from":["finish (team.c)","${caller} (team.c)","perform (team.c)","main (team.c)"]}`;
const BOTH = `{\n  "baselineVersion": 2,\n  "findings": [\n    ${entry("draw")},\n    ${entry("upload")}\n  ]\n}\n`;

test("it has a sorted line for each finding, whatever the order and number of the calls", () => {
  const box = new Sandbox();
  expect(box.run([TEAM, "upload", "draw"], "--write-baseline=one.json").status).toBe(0);
  box.run([TEAM, "pool", "draw", "draw", "upload"]);
  box.vkpool("report", "report.json", "--write-baseline=two.json");
  const written = BOTH.replace("2,\n", '2,\n  "unoptimised": true,\n');
  expect([box.read("one.json"), box.read("two.json")]).toEqual([written, written]);
});

test("an entry that no longer occurs is listed, fails nothing, and can be dropped", () => {
  const box = new Sandbox();
  box.write("known.json", BOTH);
  const options = ["--baseline=known.json", "--write-baseline=known.json"];
  expect(box.run([TEAM, "upload"], ...options)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^\nvkpool: 1 finding of the baseline no longer.*\n.* < draw /),
  });
  expect(box.report().unusedBaseline).toHaveLength(1);
  expect(box.run([TEAM, "upload", "draw"], "--baseline=known.json").status).toBe(1);
});

test("an incomplete run leaves the file as it was", () => {
  const box = new Sandbox();
  box.write("known.json", BOTH);
  const command = [MISTAKES, "error", signalChecker("KILL")];
  expect(box.run(command, "--write-baseline=known.json").status).toBe(2);
  expect(box.read("known.json")).toBe(BOTH);
});

test("so does a command that dies, and one that fails draws a caution", () => {
  const box = new Sandbox();
  box.write("known.json", BOTH);
  const record = (ending: string) =>
    box.run(["sh", "-c", `"$0" upload; ${ending}`, TEAM], "--write-baseline=known.json");
  expect(record("kill -TERM $$")).toMatchObject({
    status: 143,
    stderr: expect.stringContaining("is not written"),
  });
  expect(box.read("known.json")).toBe(BOTH);
  expect(record("exit 8").stderr).toContain("with 1 finding; the command failed");
});

describe.each(["leak", "pool-leak"])("a %s through a wrapper", (leak) => {
  const both = [TEAM, leak, `level-${leak}`];

  test("is new if another caller made the object", () => {
    const box = new Sandbox();
    box.run([TEAM, leak], "--write-baseline=known.json");
    expect(box.run([TEAM, leak, leak], "--baseline=known.json").status).toBe(0);
    expect(box.run(both, "--baseline=known.json").status).toBe(1);
  });

  test("is new if it takes the place of a known one with one caller more", () => {
    const box = new Sandbox();
    box.run([TEAM, `level-${leak}`], "--write-baseline=known.json");
    expect(box.run([TEAM, leak], "--baseline=known.json", "--error-exit-code=66").status).toBe(66);
  });

  test("is new in a shard too, and known if it is the old one", () => {
    const box = new Sandbox();
    box.run([TEAM, leak], "--write-baseline=known.json");
    const judgeShard = (...words: string[]) => {
      expect(box.run([TEAM, ...words], "--fail-on=never").status).toBe(0);
      return box.vkpool("report", "report.json", "--baseline=known.json").status;
    };
    expect([judgeShard(leak), judgeShard(`level-${leak}`)]).toEqual([0, 1]);
  });

  test("is known whichever of the two runs lacks the stacks of creations", () => {
    const box = new Sandbox();
    box.run(both, "--write-baseline=with.json");
    // As an earlier release wrote a shard's report.
    box.run(["env", "-u", CREATION_STACKS_VARIABLE, ...both]);
    box.vkpool("report", "report.json", "--write-baseline=without.json");
    expect(box.vkpool("report", "report.json", "--baseline=with.json")).toMatchObject({
      status: 0,
      stderr: expect.stringContaining("the report lacks the callers that created the objects"),
    });
    expect(box.run(both, "--baseline=without.json").status).toBe(0);
  });
});

describe("as people save it", () => {
  const box = new Sandbox();
  beforeAll(() => box.run([TEAM, "upload", "draw"]));
  const judge = (content: string | Buffer) =>
    box.vkpool("report", "report.json", "--baseline", box.write("known.json", content));

  test.each([
    ["with a byte-order mark", `\ufeff${BOTH}`],
    ["with CRLF", BOTH.replaceAll("\n", "\r\n")],
    ["as UTF-16", Buffer.from(`\ufeff${BOTH.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["as big-endian UTF-16", Buffer.from(`\ufeff${BOTH}`, "utf16le").swap16()],
    ["with a comma after its last line", BOTH.replace("}\n  ]", "},\n  ]")],
    ["for any callers", BOTH.replace(/,"draw.*\n.*/, ',"..."]}')],
  ])("%s", (_, content) => {
    expect(judge(content)).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/^\nvkpool: no new findings, 2 known/),
    });
  });

  test.each([
    [
      BOTH.replace(/^.*draw.*\n/m, "<<<<<<< HEAD\n$&=======\n>>>>>>> shadows\n"),
      "line 4 has the marker of a merge conflict",
    ],
    [BOTH.replace("},\n", "}\n"), "line 5"],
    [BOTH.replace("[\n", "[\n// ours\n"), "line 4"],
    [BOTH.replace('"call"', '"cal"'), 'Unrecognized key: "cal"'],
    [BOTH.replace(": 2", ": 3"), "its baselineVersion is 3"],
  ])("a damaged one is refused with the cause, case %#", (content, cause) => {
    expect(judge(content)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
  });
});

test.each([
  ["the program", '"$0" upload upload'],
  ["the summary", '"$0" upload upload 2>/dev/null'],
])("a finding is printed once, by %s, with its source as text", (_, script) => {
  const box = new Sandbox();
  const { stderr } = box.run(["sh", "-c", script, TEAM], "--report=html=out.html");
  expect(stderr.match(/needs a recording buffer/g)).toHaveLength(1);
  expect(stderr).toContain(`seen 2 times in team-program\n      $ ${TEAM} upload upload\n`);
  expect(stderr).toContain(`${lineOf("wrapper")} | vkEndCommandBuffer(buffer); /* <b>&amp; #\\#[`);
  expect(box.read("out.html")).toContain("vkEndCommandBuffer(buffer); /* &#60;b&#62;&#38;amp;");
});
