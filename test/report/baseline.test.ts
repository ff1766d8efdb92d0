import { applyBaseline } from "../../src/report/baseline";
import { parseReport, toAsciiJson } from "../../src/report/json";
import { mergeReports } from "../../src/report/merge";
import type { FindingGroup } from "../../src/report/report";
import { finding, hostileReport, reportOf } from "./samples";

const states = (now: FindingGroup[], before: FindingGroup[]) =>
  applyBaseline(reportOf(now), reportOf(before)).findings.map(({ baseline }) => baseline);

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
    ['{"formatVersion": 2}', "its formatVersion is 2"],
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
