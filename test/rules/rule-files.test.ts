// Loading rule files: each form that they come in, and what is no rule file at all.
import { cpSync, symlinkSync } from "node:fs";
import { basename, join } from "node:path";
import { DIST, ROOT } from "../../scripts/paths";
import { MISTAKES, Sandbox } from "../cli/sandbox";
import { findingsIn, shell } from "../output/speaker";

const RULE = `defineRule({ name: "fires", summary: "s", help: "h",
  vkCreateCommandPool(_, report) { report({ message: "m" }); } })`;
const ESM = `import { defineRule } from "vkpool";\nexport default ${RULE};`;
const CJS = `const { defineRule } = require("vkpool");\nmodule.exports = ${RULE};`;

const FORMS: Record<string, string> = {
  "plain.ts": ESM,
  "CAPITALS.TS": `${ESM}\nconst typed: number = 1;`,
  "plain.mts": ESM,
  "plain.mjs": ESM,
  "plain.js": ESM,
  "plain.cjs": CJS,
  "required.js": CJS,
  "late.ts": `const { defineRule } = await import("vkpool");\nexport default ${RULE};`,
  "by-ts.ts": `export { default } from "./helper.ts";`,
  "by-mjs.mjs": `export { default } from "./helper.mjs";`,
  "by-cjs.cjs": `module.exports = require("./helper.cjs");`,
};
const HELPERS = { "helper.ts": ESM, "helper.mjs": ESM, "helper.cjs": CJS };

function install(box: Sandbox): string {
  for (const name of ["dist", "manifest", "package.json"])
    cpSync(join(ROOT, name), box.path(`node_modules/vkpool/${name}`), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), box.path("node_modules/vkpool/node_modules"));
  return box.path("node_modules/vkpool/dist");
}

test.each([
  ["a checkout", () => DIST],
  ["an installed package", install],
])("no form of rule file has the bundle of %s transpiled", (_, place) => {
  const box = new Sandbox({ JITI_DEBUG: "1" });
  const dist = place(box);
  const byPath = ESM.replace('"vkpool"', JSON.stringify(join(dist, "index.js")));
  const forms = Object.entries({ ...FORMS, "by-path.ts": byPath });
  for (const [name, text] of Object.entries(HELPERS)) box.write(name, text);
  const options = forms.map(([name, text]) => `--rules=${box.write(name, text)}`);
  const run = [join(dist, "cli.js"), "run", "--report=json=report.json", ...options];
  const { stderr } = box.execute(process.execPath, [...run, MISTAKES, "churn=1"]);
  const transpiled = stderr.match(/(?<=\[transpile\] \[\w+\] )\S+/g) ?? [];
  expect(transpiled.map((path) => basename(path))).toContain("plain.ts");
  expect(transpiled.filter((path) => path.includes("index.js"))).toEqual([]);
  expect(box.report()).toMatchObject({ problems: [], findings: [{ count: forms.length }] });
  expect(box.leftovers()).toEqual([]);
});

const linesOfVkpool = (text: string): string[] => text.match(/^vkpool: .*/gm) ?? [];

describe("validation goes on, after one short line, if a rule file", () => {
  function expectRefusal(line: string, reason: string, files: Record<string, string> = {}): void {
    const { stderr } = shell(
      `VK_VKPOOL_VALIDATION_RULES=${line} $speaker start mistake`,
      {},
      files,
    );
    expect(linesOfVkpool(stderr)).toEqual([expect.stringContaining(reason)]);
    expect(stderr.length).toBeLessThan(4000);
    expect(findingsIn(stderr)).toBe(1);
  }

  test.each([
    ["/dev/zero", "it is a device"],
    [".", "it is a folder"],
    ["$(mkfifo fifo; echo fifo)", "it is a named pipe"],
    ["/dev/fd/3 3< <(yes)", "it is larger than 4 MiB"],
    ["$(truncate -s 1G big.ts; echo big.ts)", "it is larger than 4 MiB"],
    ["$(seq -s/ 20000)", "could not load"],
    ["$(seq -s, 1001)", "1001 are named and the limit is 1000"],
  ])("is %s", (line, reason) => expectRefusal(line, reason));

  test.each([
    ["throws megabytes of spaces", `throw new Error("a" + " ".repeat(5e6) + "z");`, "a ... z"],
    ["throws what looks like frames", `throw new Error("\\n at " + "(/ ".repeat(1e6));`, "at (/"],
    [
      "has a huge key",
      `export default { name: "n", summary: "s", help: "h", [" ".repeat(1e6)]: 1 };`,
      "Unrecognized key",
    ],
  ])("%s", (_, source, reason) => expectRefusal("a.ts", reason, { "a.ts": source }));
});

test("files that do not load are counted past the tenth, and a later one still runs", () => {
  const line = "VK_VKPOOL_VALIDATION_RULES=$(seq -s, 500),a.ts $speaker start mistake";
  const { stderr } = shell(line, {}, { "a.ts": ESM });
  expect(linesOfVkpool(stderr).slice(10)).toEqual([
    "vkpool: more rule files could not be loaded: 490",
  ]);
  expect(stderr).toContain("error[fires]");
});
