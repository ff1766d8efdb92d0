// Sizes at which a cost for each pair of a recording and a change would outlast the guard against hangs.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../scripts/paths";
import { Stage } from "../registry/support/constants";
import { spirv } from "../registry/support/spirv";
import { buildProgram, run } from "./programs";

const RECORDINGS = 150_000;

function idsOf(name, recordings, buffers) {
  const program = buildProgram("crowds.c", "crowds", ["-g", "-O2"]);
  const shader = join(BUILD, "test/findings/crowds.spv");
  writeFileSync(shader, Uint32Array.from(spirv(Stage.compute, [{ length: Infinity }])));
  const { stderr } = run(program, [name, recordings, buffers, shader].map(String), {
    VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: "pool-keeps-growing",
  });
  expect(stderr).not.toMatch(/^vkpool: /m);
  return { stderr, rules: [...new Set(stderr.match(/(?<=^\w+\[)[\w-]+/gm))] };
}

test.each([
  ["destroy", ["not-executable"]],
  ["rewrite", ["not-executable"]],
  ["destroy unused", []],
  ["destroy unused pending", []],
  ["secondary pass", ["not-executable"]],
  ["secondary share", ["not-executable"]],
  ["secondary rerecord", ["not-executable"]],
])("%s, among very many recordings", (name, rules) => {
  expect(idsOf(name, RECORDINGS, 100_000).rules).toEqual(rules);
});

test.each([
  ["destroy pending", "object-in-use"],
  ["rewrite pending", "set-updated-in-use"],
])("%s, among very many recordings", (name, rule) => {
  const { rules, stderr } = idsOf(name, RECORDINGS, 2000);
  expect(rules).toEqual([rule, "not-executable"]);
  expect(stderr).toContain("at least 99 more pending command buffers use it");
});

test("frames that each change what a widely shared secondary has bound", () => {
  expect(idsOf("frames", RECORDINGS, 30_000).rules).toEqual([]);
});

test("below that, the other users are counted exactly", () => {
  expect(idsOf("destroy pending", 99, 1).stderr).toContain("note: 98 more pending command buffers");
});
