// What follows when any part of the checker says that it has reached a limit.
import { Program } from "../../src/checker/program";
import { Reporter } from "../../src/checker/reporting/reporter";
import { RunFolder } from "../../src/checker/run/folder";
import { LIMIT_REACHED, noteLimitReached } from "../../src/model/basics/limits";
import { Symboliser } from "../../src/symbols/symbols";
import { finding, reportOf } from "../report/samples";
import { Sandbox } from "./sandbox";

const PROBLEM = `${LIMIT_REACHED}more than 9 things`;

const reporterFor = (run?: RunFolder) => new Reporter(new Program(1), new Symboliser(), run);

test("it is said once for a program, on stderr or else to the run, and not to the next", () => {
  const alone = reporterFor();
  noteLimitReached("more than 9 things");
  noteLimitReached("more than 9 things");
  expect(alone.takeNotices()).toMatchObject([{ printed: `vkpool: ${PROBLEM}\n` }]);

  const run = new RunFolder(new Sandbox().path("1-1"));
  const next = reporterFor(run);
  expect(run.problems).toEqual([]);
  noteLimitReached("more than 9 things");
  expect(run.problems).toEqual([PROBLEM]);
  expect([alone.takeNotices(), next.takeNotices()]).toEqual([undefined, undefined]);
});

test("a process's 20,001st distinct finding reaches one, and a repeat does not", () => {
  const run = new RunFolder(new Sandbox().path("1-1"));
  reporterFor(run);
  const count = (site: number) =>
    run.count({ id: "a", exact: `${site}`, unordered: () => `${site}` });
  for (let site = 0; site <= 20_000; site++) count(site % 20_000);
  expect(run.problems).toEqual([]);
  count(20_000);
  expect(run.problems).toEqual([expect.stringContaining("more than 20000 distinct findings")]);
});

describe("in one of two shards", () => {
  const box = new Sandbox();
  box.write("a.json", JSON.stringify({ ...reportOf([]), problems: [`app: ${PROBLEM}`] }));
  box.write("b.json", JSON.stringify(reportOf([finding()])));
  const judge = (...options: string[]) => box.vkpool("report", "a.json", "b.json", ...options);

  test("it fails a run that would pass, and is in every format", () => {
    const formats = ["json", "junit", "sarif", "html"];
    const reports = formats.map((format) => `--report=${format}=out.${format}`);
    expect(judge("--baseline=b.json", ...reports)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`validation is incomplete: app: ${PROBLEM}`),
    });
    for (const format of formats) expect(box.read(`out.${format}`)).toContain(PROBLEM);
  });

  test("it leaves the status of a failing finding", () => {
    expect(judge()).toMatchObject({ status: 1, stderr: expect.stringContaining(PROBLEM) });
  });

  test("it keeps a baseline from being written", () => {
    expect(judge("--write-baseline=known.json")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("known.json is not written"),
    });
  });
});
