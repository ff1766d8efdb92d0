// Each mistake's finding, word for word. After a change of wording, run with UPDATE_GOLDEN=1 and read the diff.
import { readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { testDriverLibrary } from "../harness/programs";
import { SOURCES, buildProgram, marked, run } from "./programs";

describe.each(["mistakes.c", "objects.c", "scopes.c", "frames.c"])("%s", (file) => {
  const source = readFileSync(join(SOURCES, file), "utf8");
  const mistakes = [...source.matchAll(/(?:MISTAKE|INTRUSION)\((\w+)\),/g)].map(([, name]) => name);

  test("every marked line belongs to a mistake that is run", () => {
    expect(mistakes).toHaveLength(source.split("// mend\n").length - 1);
  });

  test.each(mistakes)("%s", (name) => {
    const program = buildProgram(file, basename(file, ".c"));
    const { stderr } = run(program, [name, testDriverLibrary()]);
    const golden = join(__dirname, "golden", `${name}.txt`);
    if (process.env.UPDATE_GOLDEN) writeFileSync(golden, stderr);

    expect(stderr).toBe(readFileSync(golden, "utf8"));
    expect(stderr.match(/^(error|warning)\[/gm)).toHaveLength(1);
    expect(stderr).toContain(`${marked(file, "mend", name)}\n`);
    expect(
      run(program, [name, testDriverLibrary()], { VK_VKPOOL_VALIDATION_ALWAYS_ASK: "true" }).stderr,
    ).toBe(stderr);
  });
});

const findingsOf = (name) => run(buildProgram("objects.c", "objects"), [name]).stderr;

test("an object in use is shown with the lines of its destroy, its use and the submit", () => {
  const lines = findingsOf("grow_particles").match(
    /(?<= (?:grow_particles|record_simulation) +)\S+$/gm,
  );
  expect(lines).toEqual(["mend", "use", "submit"].map((comment) => marked("objects.c", comment)));
});

test("leaked objects make one finding for each creating line", () => {
  const findings = findingsOf("leak_from_two_lines").trim().split("\n\n");
  expect(findings).toHaveLength(2);
  for (const [index, comment] of ["first line", "second line"].entries()) {
    expect(findings[index]).toContain(`buffer #${index + 1} and 1 more from the same line`);
    expect(findings[index]).toContain(`${marked("objects.c", comment)}\n`);
  }
});
