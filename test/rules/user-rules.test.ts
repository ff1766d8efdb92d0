import { join } from "node:path";
import { ROOT } from "../../scripts/paths";
import { MISTAKES, Sandbox } from "../cli/sandbox";
import { runScripts } from "../harness/puppet";

const rule = (name, members) =>
  `defineRule({ name: "${name}", summary: "s", help: "h", ${members} })`;
const file = (...rules) =>
  `import { defineRule } from "vkpool";\nexport default [${rules.join(", ")}];\n`;

function runWith(source, script) {
  const path = new Sandbox().write("my rules.ts", source);
  const { outcomes, stderr, exit } = runScripts([script], {
    environment: { VK_VKPOOL_VALIDATION_RULES: path },
  });
  expect(exit).toBe(0);
  return {
    ids: outcomes.flat().flatMap(({ messages }) => messages.map(({ id }) => id)),
    steps: outcomes.flat(),
    stderr,
  };
}

const THREE_POOLS = "pool a\npool b\npool c";

test("the example's rules fire under `vkpool run --rules`", () => {
  const sandbox = new Sandbox();
  const { status } = sandbox.run(
    [MISTAKES, "churn=1"],
    "--rules",
    join(ROOT, "examples/house-rules.ts"),
  );
  expect(sandbox.report().findings.map(({ rule }) => rule)).toContain("whole-pool-resets");
  expect(status).toBe(1);
});

test("a user's rule sees every call, even one that was clean before, and can have it refused", () => {
  const source = `let pools: number = 0;\n${file(rule("third-pool", `vkCreateCommandPool(_, report) { if (++pools === 3) report({ message: "m" }); }`))}`;
  const { steps } = runWith(source, THREE_POOLS);
  const pools = steps.filter(({ call }) => call.startsWith("pool"));
  expect(pools.map(({ result }) => result)).toEqual([0, 0, -1000011001]);
});

test("a user's rule sees recorded commands", () => {
  const source = file(
    rule(
      "no-dispatches",
      `vkCmd({ command }, report) { if (command.name === "vkCmdDispatch") report({ message: "m" }); }`,
    ),
  );
  const { ids } = runWith(
    source,
    "pool p\nallocate p a\nbegin a\ncmd a vkCmdSetLineWidth\ncmd a vkCmdDispatch\ncmd a vkCmdDispatch",
  );
  expect(ids).toEqual(["no-dispatches", "no-dispatches"]);
});

test.each([
  ["throws", `vkCreateCommandPool() { throw new Error("oops"); }`, "oops"],
  [
    "throws something else than an error",
    `vkCreateCommandPool() { throw Object.create(null); }`,
    "null prototype",
  ],
  ["is async", `async vkCreateCommandPool() { throw new Error("oops"); }`, "must not be async"],
  ["reports without a message", `vkCreateCommandPool(_, report) { report({}); }`, "message"],
  [
    "reports an object of its own",
    `vkCreateCommandPool(_, report) { report({ message: "m", objects: [{}] }); }`,
    "objects",
  ],
])("a rule that %s is named once, and the others go on", (_name, handler, cause) => {
  const working = rule("working", `vkCreateCommandPool(_, report) { report({ message: "m" }); }`);
  const { ids, stderr } = runWith(file(rule("broken", handler), working), THREE_POOLS);
  expect(stderr).toMatch(/^vkpool: rule broken threw .*\n$/);
  expect(stderr).toContain(cause);
  expect(ids).toEqual(["working", "working", "working"]);
});

test.each([
  ["a syntax error", "export default [", "my rules.ts"],
  ["no default export", "export const x = 1;", "default export"],
  ["a misspelt handler", file(rule("typo", "vkCreateComandPool() {}")), "vkCreateComandPool"],
])("a file with %s is named, and the built-in rules still run", (_name, source, cause) => {
  const { ids, stderr } = runWith(source, "pool p\nallocate p a\nend a");
  expect(stderr).toMatch(/^vkpool: could not load the rules in .*\n$/);
  expect(stderr).toContain(cause);
  expect(ids).toEqual(["VUID-vkEndCommandBuffer-commandBuffer-00059"]);
});

test.each([
  ["a byte-order mark and CRLF", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`],
  ["UTF-16", (text) => Buffer.from(`\ufeff${text}`, "utf16le")],
])("a rule file saved with %s reads the same", (_name, save) => {
  const { ids, stderr } = runWith(
    save(file(rule("größe", `vkCreateCommandPool(_, report) { report({ message: "m" }); }`))),
    "pool p",
  );
  expect({ ids, stderr }).toEqual({ ids: ["größe"], stderr: "" });
});

test("a rule that throws makes `vkpool run` exit with 2", () => {
  const sandbox = new Sandbox();
  const path = sandbox.write(
    "rules.ts",
    file(rule("broken", `anyCall() { throw new Error("oops"); }`)),
  );
  const { status, stderr } = sandbox.run([MISTAKES, "churn=1"], "--rules", path);
  expect(stderr).toContain("rule broken threw");
  expect(status).toBe(2);
});

test("console.log in a rule reaches the program's stderr", () => {
  const { stderr } = runWith(
    file(
      rule(
        "chatty",
        `vkCreateCommandPool({ createInfo }) { console.log("flags", createInfo.flags); }`,
      ),
    ),
    "pool p flags=2",
  );
  expect(stderr).toBe("flags 2\n");
});
