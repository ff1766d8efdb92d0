import { applyBaseline, baselineOf } from "../../src/baseline/baseline";
import { parseBaseline, renderBaseline } from "../../src/baseline/baseline-file";
import { plainName } from "../../src/findings/function-names";
import { parseReport, toAsciiJson } from "../../src/findings/json";
import { mergeReports } from "../../src/findings/merge";
import type { FindingGroup } from "../../src/findings/report";
import { finding, hostileReport, reportOf } from "./samples";

const states = (now: FindingGroup[], before: FindingGroup[]) =>
  applyBaseline(reportOf(now), baselineOf(before)).findings.map(({ baseline }) => baseline);

test.each([
  ["another line and folder", {}, { line: 77, file: "/ci/7/draw.c", offset: "0x99" }, "known"],
  ["a compiler's clone", {}, { function: "draw.constprop.0" }, "known"],
  [
    "another lambda ordinal",
    { function: "f::{lambda()#1}" },
    { function: "f::{lambda()#2}" },
    "known",
  ],
  [
    "another library version",
    { file: undefined, module: "a.so.1" },
    { file: undefined, module: "/a.so.2.1" },
    "known",
  ],
  ["another function", {}, { function: "draw2" }, "new"],
  ["another file", {}, { file: "src/other.c" }, "new"],
])("%s", (_, before, now, state) => {
  expect(
    states([finding({ frame: now, message: "other name" })], [finding({ frame: before })]),
  ).toEqual([state]);
});

test("another id at the same place is new", () => {
  expect(states([finding({ id: "other" })], [finding()])).toEqual(["new"]);
});

test("the same mistake on one more line of a function is new", () => {
  expect(states([finding({ line: 5 }), finding()], [finding()])).toEqual(["new", "known"]);
  expect(states([finding({ message: "added" }), finding({ line: 12 })], [finding()])).toEqual([
    "new",
    "known",
  ]);
});

test("merging groups by id and line, errors first, and new if any shard says so", () => {
  const { findings } = mergeReports([
    reportOf([finding({ id: "A", severity: "warning" }), finding({ baseline: "known" })]),
    reportOf([
      finding({ count: 4, programs: ["other"], baseline: "new", frame: { offset: "0x20" } }),
      finding({ line: 9 }),
    ]),
  ]);
  expect(findings).toMatchObject([
    { count: 1 },
    { count: 5, processes: 2, programs: ["app", "other"], baseline: "new" },
    { id: "A" },
  ]);
});

describe("reading a report", () => {
  const text = toAsciiJson(hostileReport());

  test.each([
    ["as written", Buffer.from(text)],
    ["with a mark and CRLF", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`)],
    ["as UTF-16", Buffer.from(`\ufeff${text}`, "utf16le")],
    ["as big-endian UTF-16 with no mark", Buffer.from(text, "utf16le").swap16()],
  ])("%s", (_, bytes) => expect(parseReport(bytes)).toEqual(hostileReport()));

  test.each([
    ["", "it is empty"],
    ['{\n"a": 1,\n}', "line 3"],
    ["null", "no formatVersion"],
    ['{"formatVersion": 3}', "its formatVersion is 3"],
    ['{"baselineVersion": 2}', "it is a baseline"],
    [text.replace('"count": 1', '"count": "1"'), "findings.0.count"],
  ])("says what is wrong, case %#", (content, message) => {
    expect(() => parseReport(Buffer.from(content))).toThrow(message);
  });
});

test("leaks at one vkDestroyDevice are told apart by what created them", () => {
  const leak = (creator: string) => {
    const { call } = finding({ frame: { function: creator } });
    return finding({ rule: "object-outlives-device", related: [{ label: "created", call }] });
  };
  expect(states([leak("load_mesh"), leak("load_font")], [leak("load_mesh")])).toEqual([
    "known",
    "new",
  ]);
});

test("format 1 has one finding for all leaked pools, which excuses them all", () => {
  const leak = (creator: string, rest: Partial<FindingGroup> = {}) => {
    const { call } = finding({ frame: { function: creator, line: creator.length } });
    return finding({
      rule: "pool-outlives-device",
      related: [{ label: "created", call }],
      ...rest,
    });
  };
  const old = (count: number) => [leak("open", { count, mergesCallers: true })];
  expect(states([leak("open"), leak("stream")], old(2))).toEqual(["known", "known"]);
  expect(states([leak("open"), leak("stream")], old(1))).toEqual(["known", "new"]);
});

test("a race is known by its pool, whichever calls happened to meet", () => {
  const callIn = (name: string) => finding({ frame: { function: name, line: name.length } }).call;
  const race = (second: string, first: string, creator: string) =>
    finding({
      rule: "pool-shared-by-threads",
      call: callIn(second),
      related: [first, creator].map((name) => ({ label: "", call: callIn(name) })),
    });
  const now = [race("a", "bb", "open"), race("bb", "a", "open"), race("ccc", "a", "stream")];
  expect(states(now, [race("a", "bb", "open")])).toEqual(["known", "known", "new"]);
});

test("races at one line are not merged if their pools have other origins", () => {
  const race = (line: number) =>
    finding({
      rule: "pool-shared-by-threads",
      related: [1, line].map((each) => ({ label: "", call: finding({ line: each }).call })),
    });
  expect(mergeReports([reportOf([race(5), race(6), race(5)])]).findings).toHaveLength(2);
});

test.each([
  ["the program's own code", ["app:a.c"], "known"],
  ["a stripped program", ["app"], "known"],
  ["an extension with source under an interpreter", ["ext.so:a.c", "python3.11"], "known"],
  ["a program whose name is an interpreter's and a word", ["node-editor:main.c"], "known"],
  ["a program whose name begins like an interpreter's", ["node_editor"], "known"],
  ["libffi", ["libffi.so.8", "_ctypes.cpython-311.so:callproc.c", "app:a.c"], "new"],
  ["a binding without source", ["libwgpu.so", "node"], "new"],
  ["Python on Windows", ["libffi-8.dll", "_ctypes.pyd", "python311.dll"], "new"],
  ["code that was compiled at run time", [""], "new"],
  ["libraries alone", ["libstdc++.so.6"], "new"],
  ["no frame at all", [], "new"],
])("one more occurrence from %s", (_, frames, state) => {
  const stack = frames.map((frame) => {
    const [module, file] = frame.split(":");
    return { module, offset: "0x1", file };
  });
  const made = (count: number) => finding({ call: { command: "vkA", thread: "1", stack }, count });
  expect(states([made(3)], [made(2)])).toEqual([state]);
  expect(states([made(2)], [made(2)])).toEqual(["known"]);
});

describe("callers", () => {
  /** Each caller is a function, perhaps with its line. */
  const through = (callers: string, rest: Partial<FindingGroup> = {}) => {
    const stack = callers.split(" ").map((caller) => {
      const [name, line = name.length] = caller.split("@");
      return { module: "app", offset: "0x1", function: name, file: "a.c", line: Number(line) };
    });
    return finding({ call: { command: "vkQueueSubmit", thread: "1", stack }, ...rest });
  };
  const judge = (now: string[], before: string[]) => {
    const file = renderBaseline(before.map((callers) => through(callers)));
    const report = reportOf(now.map((callers) => through(callers)));
    return applyBaseline(report, parseBaseline(Buffer.from(file))).findings;
  };

  test.each([
    ["another caller of the wrapper", ["submit draw main"], ["submit upload main"], "new"],
    ["a difference far up", ["submit a bb ccc dddd x"], ["submit a bb ccc dddd y"], "new"],
    ["a difference beyond eight", ["a b c d e f g h x main"], ["a b c d e f g h y main"], "new"],
    ["stacks cut at other places", ["a b c d e f g h i j"], ["a b c d w e f g h i"], "known"],
    ["frames lost to tail calls", ["main"], ["submit upload main"], "known"],
    ["frames that are back", ["submit upload main"], ["upload main"], "known"],
    ["a name that inlining has cut", ["submit main"], ["Queue::submit main"], "known"],
    ["another class", ["Ring::submit main"], ["Queue::submit main"], "new"],
    ["a deeper recursion", ["submit walk walk walk main"], ["submit walk main"], "known"],
    ["a caller's second line", ["submit f@1", "submit f@2"], ["submit f@7"], "known new"],
    [
      "both lines of a caller",
      ["submit f@1", "submit f@2"],
      ["submit f@7", "submit f@8"],
      "known known",
    ],
    ["a short stack beside the known one", ["main", "submit main"], ["submit main"], "new known"],
    ["a short stack that fits either", ["main", "a main"], ["s a main", "s b main"], "known known"],
  ])("%s", (_, now, before, expected) => {
    expect(judge(now, before).map(({ baseline }) => baseline)).toEqual(expected.split(" "));
  });

  test("a match that needs a frame to have come or gone is remarked on", () => {
    const remarks = (now: string) =>
      applyBaseline(
        reportOf([through(now)]),
        parseBaseline(Buffer.from(renderBaseline([through("submit frame main")]))),
      ).remarks;
    expect(remarks("submit frame main")).toEqual([]);
    expect(remarks("submit shadows frame main")).toEqual([expect.stringContaining("< shadows")]);
  });

  test("a new line that cannot be told from a known one says so", () => {
    expect(judge(["f@1", "f@2"], ["f@1"])[1]?.notes).toEqual([
      expect.stringContaining("cannot tell which"),
    ]);
  });

  test("format 1 excuses no more callers of a line than it counted occurrences", () => {
    const now = ["submit a main", "submit bb main"].map((callers) => through(callers));
    const old = (count: number) => [through("submit bb main", { count, mergesCallers: true })];
    expect(states(now, old(1))).toEqual(["new", "known"]);
    expect(states(now, old(2))).toEqual(["known", "known"]);
  });
});

test.each([
  ["engine::(anonymous namespace)::Queue::submit(vk::Fence) const", "engine::Queue::submit"],
  ["std::vector<int, A<int> > ns::f<std::pair<int, int> >(int (*)(char))", "ns::f"],
  ["name[abi:cxx11](int) [clone .isra.0]", "name"],
  ["f(int) (.cold)", "f"],
  ["f()::{lambda(int)#2}::operator()(int) const", "operator()"],
  ["f()::'lambda0'(int)::operator()(int) const", "operator()"],
  ["f()::$_3::operator()() const", "operator()"],
  ["Log::operator<<(int)", "Log::operator<<"],
  ["Handle::operator bool() const", "Handle::operator bool"],
  ["Engine::~Engine()", "Engine::~Engine"],
  ["<app::Frame as core::ops::Drop>::drop::h0123456789abcdef", "app::Frame::drop"],
])("%s is known as %s", (name, plain) => expect(plainName(name)).toBe(plain));
