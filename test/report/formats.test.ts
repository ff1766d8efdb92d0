import Ajv from "ajv/dist/2020";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import publishedSchema from "../../docs/report.schema.json";
import { renderAnnotations } from "../../src/formats/annotations";
import { parseReport, toAsciiJson } from "../../src/findings/json";
import { renderJunit } from "../../src/formats/junit";
import { renderSarif } from "../../src/formats/sarif";
import { renderSummary } from "../../src/formats/summary";
import { finding, hostileReport, reportOf } from "./samples";

const mixed = reportOf([
  finding({ baseline: "new", count: 240, frame: { file: "src/a b,c.c" } }),
  finding({ baseline: "known" }),
  finding({
    baseline: "new",
    severity: "warning",
    id: "WARNING-x",
    frame: { file: "/usr/src/x.c" },
  }),
]);

const xpath = (xml: string, query: string) =>
  execFileSync("xmllint", ["--xpath", query, "-"], { input: xml, encoding: "utf8" }).trim();

test("JSON meets the published schema", () => {
  const validate = new Ajv().compile(publishedSchema);
  for (const report of [mixed, hostileReport()])
    expect(validate(JSON.parse(toAsciiJson(report)))).toBe(true);
  expect(validate({ ...mixed, formatVersion: 1 })).toBe(false);
});

describe("JUnit, as libxml2 reads it", () => {
  const totals =
    "concat(//testsuite/@tests, count(//testcase), //testsuite/@failures, count(//failure), count(//skipped))";

  test.each([
    ["error", "44111"],
    ["warning", "44221"],
    ["never", "44001"],
  ] as const)("fails on %s", (failOn, expected) => {
    expect(xpath(renderJunit(mixed, failOn), totals)).toBe(expected);
  });

  test("keeps hostile names as text, and incomplete validation as an error", () => {
    const xml = renderJunit(hostileReport(), "error");
    expect(xpath(xml, "concat(count(//img), count(//error))")).toBe("01");
    expect(xpath(xml, "string(//failure/@message)")).toContain(
      `<img src=x onerror="document.title='owned'">]]>&`,
    );
  });
});

describe("SARIF", () => {
  test("meets its published schema", () => {
    // The package's own matcher would fetch the schema. Its older Ajv reads the schema's draft.
    const load = createRequire(require.resolve("@microsoft/jest-sarif/package.json"));
    const ajv = new (load("ajv"))({ schemaId: "auto", format: "full" });
    ajv.addMetaSchema(load("ajv/lib/refs/json-schema-draft-04.json"));
    const validate = ajv.compile(load("./lib/schemas/sarif-2.1.0-rtm.5.json"));
    const released = parseReport(readFileSync(join(__dirname, "../fixtures/format-1/report.json")));
    const bare = reportOf([finding({ call: { command: "a call", thread: "1", stack: [] } })]);
    for (const report of [mixed, hostileReport(), released, bare, reportOf([])]) {
      validate(JSON.parse(renderSarif(report)));
      expect(validate.errors).toBeNull();
    }
    expect(validate({ version: "2.1.0", runs: [{}] })).toBe(false);
  });

  test("points at lines, and carries the baseline", () => {
    const { version, runs } = JSON.parse(renderSarif(mixed));
    const at = (artifactLocation: object) => [
      { physicalLocation: { artifactLocation, region: { startLine: 10 } } },
    ];
    expect(version).toBe("2.1.0");
    expect(runs[0].results).toMatchObject([
      {
        level: "error",
        ruleIndex: 0,
        occurrenceCount: 240,
        baselineState: "new",
        locations: at({ uri: "src/a%20b%2Cc.c" }),
      },
      {
        ruleIndex: 0,
        baselineState: "unchanged",
        relatedLocations: at({ uriBaseId: "%SRCROOT%" }),
      },
      { level: "warning", ruleIndex: 1, locations: at({ uri: "file:///usr/src/x.c" }) },
    ]);
    expect(runs[0].tool.driver.rules[1].id).toBe("WARNING-x");
  });

  test("makes no placeholder or link of a name", () => {
    const [run] = JSON.parse(renderSarif(hostileReport())).runs;
    expect(run.results[0].message.text).toContain(String.raw`{{0}}\[a\](b)`);
    expect(run.invocations[0].executionSuccessful).toBe(false);
  });
});

describe("logs", () => {
  test("annotations point at new findings in the checkout", () => {
    expect(renderAnnotations(mixed).match(/^::.*?::/gm)).toEqual([
      "::error file=src/a b%2Cc.c,line=10,title=VUID-vkBeginCommandBuffer-commandBuffer-00049::",
      "::warning title=WARNING-x::",
    ]);
  });

  test("a name cannot start a command or move the cursor", () => {
    const annotations = renderAnnotations(hostileReport());
    expect(annotations.trimEnd().split("\n")).toHaveLength(3);
    expect(annotations).toContain("%250A");
    const summaries = [true, false].map((verbose) =>
      renderSummary(hostileReport(), { directory: "", colour: false, verbose }),
    );
    for (const summary of summaries) expect(summary).not.toMatch(/^\s*::/m);
    for (const text of [annotations, ...summaries])
      expect(text.replaceAll("\n", "")).not.toMatch(/\p{Cc}|##\[/u);
  });

  test("the summary counts what it leaves out", () => {
    const many = reportOf([
      ...mixed.findings,
      ...Array.from({ length: 30 }, (_, line) => finding({ line })),
    ]);
    const summary = renderSummary(many, { directory: "", colour: false, verbose: false });
    expect(summary).toContain("seen 240 times in app");
    expect(summary).toContain(
      "... and 12 more findings\nvkpool: 31 new errors, 1 new warning, 1 known from the baseline; checked 1 process",
    );
  });
});

test("SARIF describes an id that two rules share as both", () => {
  const findings = ["queue-shared", "pool-shared"].map((rule) => finding({ rule, id: "shared" }));
  const [run] = JSON.parse(renderSarif(reportOf(findings))).runs;
  expect(run.tool.driver.rules).toEqual([
    {
      id: "shared",
      shortDescription: { text: "pool-shared or queue-shared" },
      defaultConfiguration: { level: "error" },
    },
  ]);
  expect(run.results.map(({ ruleIndex }) => ruleIndex)).toEqual([0, 0]);
});
