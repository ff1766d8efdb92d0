// The main flows of the package and its command, installed outside the checkout.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../../scripts/paths";
import { buildProgram, inProject, machine, rulesBroken, vkpool, withLayer } from "./chosen";

const SOURCE = readFileSync(join(ROOT, "examples/faulty.c"), "utf8");
const MISTAKES = ["protected-pool-needs-feature", "begin-while-pending", "pool-outlives-device"];
const BEGIN_LINE =
  SOURCE.split("\n").findIndex((line) => line.includes("vkBeginCommandBuffer")) + 1;
const readJson = (name: string) => JSON.parse(readFileSync(inProject(name), "utf8"));
let faulty: string;

beforeAll(() => {
  writeFileSync(inProject("faulty.c"), SOURCE);
  // As if it had been compiled in the project's folder over there.
  faulty = buildProgram(
    "faulty",
    [inProject("faulty.c")],
    ["-g", `-fdebug-prefix-map=${inProject()}=${machine.pathOf(inProject())}`],
  );
});

test("two variables find the layer, which names each mistake with its file and line", () => {
  const { status, stdout, stderr } = machine.run(faulty, [], { environment: withLayer() });
  expect(rulesBroken(stderr)).toEqual(MISTAKES);
  expect(stderr).toMatch(new RegExp(`record_frame +faulty\\.c:${BEGIN_LINE}\\n`));
  expect([status, stdout]).toEqual([0, ""]);
});

test("run writes reports and a baseline, which report reads", () => {
  const options = ["--report", "json=søme report.json", "--report", "sarif=out.sarif"];
  const { status, stderr } = vkpool(["run", ...options, "--", ...machine.commandFor(faulty)]);
  expect(stderr).toContain("3 errors");
  expect(status).toBe(1);
  const { findings, problems } = readJson("søme report.json");
  expect(problems).toEqual([]);
  expect(findings.map(({ rule }) => rule).sort()).toEqual([...MISTAKES].sort());
  const { call } = findings.find(({ rule }) => rule === "begin-while-pending");
  expect(call.stack.slice(0, 2)).toMatchObject([
    { function: "record_frame", file: "faulty.c", line: BEGIN_LINE },
    { function: "main", file: "faulty.c" },
  ]);
  expect(readJson("out.sarif").runs[0].results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: "faulty.c" },
  });

  expect(vkpool(["report", "søme report.json", "--write-baseline", "known.json"]).status).toBe(0);
  const known = vkpool(["report", "søme report.json", "--baseline", "known.json"]);
  expect(known).toMatchObject({ status: 0, stderr: expect.stringContaining("known") });
});

test("a checker that cannot start is named, the program runs on, and the run fails", () => {
  const environment = { VK_VKPOOL_VALIDATION_NODE_PATH: "no such node" };
  const { status, stderr } = vkpool(["run", "--", ...machine.commandFor(faulty)], { environment });
  expect(stderr).toContain("vkpool: not validating: VK_VKPOOL_VALIDATION_NODE_PATH does not name");
  expect(status).toBe(2);
});

test("doctor catches its faulty call", () => {
  const { status, stdout } = vkpool(["doctor"]);
  expect(stdout).toContain("ok    faulty call: caught as");
  expect([stdout.includes("FAIL"), status]).toEqual([false, 0]);
});

test("explain describes a rule", () => {
  expect(vkpool(["explain", "00049"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("begin-while-pending"),
  });
});
