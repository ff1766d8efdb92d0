// Each mistake's finding, word for word. After a change of wording, run with UPDATE_GOLDEN=1 and read the diff.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { testDriverLibrary } from "../harness/programs";
import { SOURCES, buildProgram, marked, run } from "./programs";

const source = readFileSync(join(SOURCES, "mistakes.c"), "utf8");
const mistakes = [...source.matchAll(/(?:MISTAKE|INTRUSION)\((\w+)\),/g)].map(([, name]) => name);

test("every marked line belongs to a mistake that is run", () => {
  expect(mistakes).toHaveLength(source.split("// mend\n").length - 1);
});

test.each(mistakes)("%s", (name) => {
  const program = buildProgram("mistakes.c", "mistakes");
  const { stderr } = run(program, [name, testDriverLibrary()]);
  const golden = join(__dirname, "golden", `${name}.txt`);
  if (process.env.UPDATE_GOLDEN) writeFileSync(golden, stderr);

  expect(stderr).toBe(readFileSync(golden, "utf8"));
  expect(stderr.match(/^(error|warning)\[/gm)).toHaveLength(1);
  expect(stderr).toContain(`${marked("mistakes.c", "mend", name)}\n`);
  expect(
    run(program, [name, testDriverLibrary()], { VK_VKPOOL_VALIDATION_ALWAYS_ASK: "true" }).stderr,
  ).toBe(stderr);
});
