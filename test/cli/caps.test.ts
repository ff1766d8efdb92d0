// No cap lets a new mistake pass a baseline.
import { join } from "node:path";
import { BUILD } from "../../scripts/paths";
import { Sandbox, buildMistakes } from "./sandbox";

const CROWD = buildMistakes(join(__dirname, "programs/crowd.c"), join(BUILD, "test/crowd"));

function recorded(words: string) {
  const box = new Sandbox();
  const run = (now: string, ...options: string[]) =>
    box.run([CROWD, ...now.split(" ")], ...options);
  expect(run(words, "--write-baseline=known.json").status).toBe(0);
  const judge = (now: string, ...options: string[]) => {
    const { status } = run(now, "--baseline=known.json", ...options);
    const { findings, problems } = box.report();
    return {
      status,
      problems,
      fresh: findings.filter(({ baseline }) => baseline === "new").length,
    };
  };
  return { box, judge };
}

const verdict = (status: number, fresh: number) => ({ status, fresh, problems: [] });

test.each(["fences", "pools"])("%s that leak from 150 places, of which 100 are known", (word) => {
  const { judge } = recorded(`${word}=100`);
  expect(judge(`${word}=100`)).toEqual(verdict(0, 0));
  expect(judge(`${word}=150`)).toEqual(verdict(1, 50));
});

test("a new leak behind 150 from one known line", () => {
  const { box, judge } = recorded("same-pools=150");
  expect(box.report().findings).toMatchObject([{ leaked: 150 }]);
  expect(judge("same-pools=150 pools=1")).toEqual(verdict(1, 1));
});

test("a second faulty function behind a deeper recursion, in a report that stays small", () => {
  const { box, judge } = recorded("tree=4");
  expect(judge("tree=15 other")).toEqual(verdict(1, 1));
  expect(box.report().findings.reduce((sum, { count }) => sum + count, 0)).toBe(2 ** 15 + 1);
  expect(box.read("report.json").length).toBeLessThan(100_000);
});

test("a new leak behind those of a deeper recursion", () => {
  const { judge } = recorded("fence-tree=4");
  expect(judge("fence-tree=14 fences=1")).toEqual(verdict(1, 1));
});

test("a recursion whose callers come in 5040 orders can be recorded, and hides nothing", () => {
  const { box, judge } = recorded("orders");
  expect(box.report().findings.length).toBeLessThan(1100);
  expect(judge("orders other")).toEqual(verdict(1, 1));
});

test("the test itself fails for one more line than the baseline has, also beyond a hundred", () => {
  const { judge } = recorded("ends=120");
  expect(judge("ends=120", "--error-exit-code=66")).toEqual(verdict(0, 0));
  expect(judge("ends=121", "--error-exit-code=66")).toEqual(verdict(66, 1));
});

test("what main itself leaks excuses no leak of the functions that it calls", () => {
  const { box, judge } = recorded("main-fence");
  expect(judge("main-fence fences=1")).toEqual(verdict(1, 1));
  // As an earlier release wrote it.
  const open = box.read("known.json").replace(/(?<="created":\["main \(crowd.c\)")]/, ',"..."]');
  expect(open).toContain('"..."');
  box.write("known.json", open);
  expect(judge("main-fence fences=1")).toEqual(verdict(1, 1));
});

test.each([
  ["frees", "pCommandBuffers-00048", "pCommandBuffers-parent"],
  ["barriers", "buffer-parameter", "image-parameter"],
])("a fault with another VUID behind 150 bad handles of one call: %s", (word, ...ids) => {
  const box = new Sandbox({ VK_VKPOOL_VALIDATION_DEBUG_ACTION: "fail" });
  box.run([CROWD, word]);
  expect(box.report().findings.map(({ id }) => id.replace(/^VUID-\w+-/, ""))).toEqual(ids);
});

test("more distinct mistakes in one call than are kept make the run incomplete", () => {
  const box = new Sandbox();
  const rule = box.write(
    "rule.mjs",
    `export default { name: "many", ids: ["many"], severity: "warning", summary: "s", help: "h",
      vkDestroyDevice(call, report) {
        for (let id = 0; id <= 10000; id++) report({ id: "many-" + id, message: "m" });
      } };`,
  );
  box.environment.VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER = "many";
  expect(box.run([CROWD], "--rules", rule, "--write-baseline=known.json")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/incomplete: crowd: a limit .* 10000 distinct[^]*is not written/),
  });
});
