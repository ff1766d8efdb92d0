// A team's C++ engine under gtest and ctest, in every build that such a team makes.
import { ownFrames } from "../../src/findings/frames";
import type { CallInfo } from "../../src/findings/schema";
import { Sandbox } from "../cli/sandbox";
import { KHRONOS_LAYER } from "../harness/programs";
import { PROJECTS } from "./project";

const WITH_KHRONOS = `--with-layer=${KHRONOS_LAYER}`;

const placeOf = (call: CallInfo | undefined) => {
  const [frame] = ownFrames(call?.stack ?? []);
  return `${frame?.file}:${frame?.line}`;
};
const failedTests = (stdout: string) => stdout.match(/(?<=^\s+\d+ - )\S+/gm)?.sort() ?? [];

describe.each(PROJECTS)("$name", (project) => {
  const box = new Sandbox();
  let stdout: string, stderr: string;
  const found = (rule: string) => box.report().findings.find((each) => each.rule === rule);

  beforeAll(() => {
    const reports = ["--report=junit=out.xml", "--report=html=out.html"];
    const options = [WITH_KHRONOS, "--error-exit-code=66", "--verbose", ...reports];
    ({ stdout, stderr } = project.ctest(box, ".", ...options));
  });

  test("ctest fails the very tests that have a finding, and each output names them", () => {
    const failing = [
      "Frames.Pending",
      "Frames.Scene",
      "Uploads.EmptyMesh",
      "Uploads.Staging",
      "Uploads.Threads",
    ];
    expect(failedTests(stdout)).toEqual(failing);
    for (const text of [stderr, ...["report.json", "out.xml", "out.html"].map((n) => box.read(n))])
      expect(text.match(/(?<=--gtest_filter=)[\w.]+/g)?.sort()).toEqual(failing);
  });

  test("each mistake is found once, at the team's own line", () => {
    expect(box.report().findings.map(({ rule, call }) => [rule, placeOf(call)])).toEqual([
      ["begin-while-pending", project.line("begins again")],
      ["khronos_validation", project.line("empty")],
      ["not-executable", project.line("wrapper")],
      ["object-in-use", project.line("drops")],
      ["pool-shared-by-threads", project.line("intrudes")],
    ]);
  });

  test("the earlier call has the team's line too, and help cites it", () => {
    const pending = found("begin-while-pending");
    expect(placeOf(pending?.related[0]?.call)).toBe(project.line("wrapper"));
    expect(pending?.help).toContain(`the submission at ${project.line("wrapper")} `);
    expect(pending?.notes.join()).not.toContain("full_stacks");
  });

  test("the text leads with the team's frames and their source, and folds the rest", () => {
    const text = stderr.slice(0, stderr.indexOf("history:"));
    expect(text).toMatch(/this call: .*\n.* engine\.cpp:\d+\n +\d+ \| commands\.begin\(/);
    expect(text).toMatch(/pending since: .*\n.* engine\.cpp:\d+\n +\d+ \| queue\.submit\(/);
    expect(text).toMatch(/\(\d+ more frames in libraries\)/);
    expect(text).not.toMatch(/\/usr\/|testing::/);
  });
});

// The first build's baseline is tried on every other, and an optimised one on an unoptimised one.
const [plain, ...others] = PROJECTS;

describe.each([
  [plain, others],
  [PROJECTS[3], [plain]],
])("a baseline of $0.name", (recorded, builds) => {
  const box = new Sandbox();
  beforeAll(() => recorded.ctest(box, ".", WITH_KHRONOS, "--write-baseline=known.json"));

  test.each(builds)(
    "excuses $name with its lines moved, but for the wrapper's new caller",
    (build) => {
      const next = new Sandbox({ ENGINE_SHADOWS: "1" });
      const options = [
        WITH_KHRONOS,
        `--baseline=${box.path("known.json")}`,
        "--error-exit-code=66",
      ];
      expect(failedTests(build.ctest(next, ".", ...options).stdout)).toEqual(["Frames.Scene"]);
      const { findings, unusedBaseline } = next.report();
      const fresh = findings.filter(({ baseline }) => baseline === "new");
      expect({ all: findings.length, unusedBaseline }).toEqual({ all: 6, unusedBaseline: [] });
      expect(fresh).toHaveLength(1);
      expect(JSON.stringify(fresh[0]?.call)).not.toContain("drawMeshes");
    },
  );
});

test("a tail call that hides a caller changes no verdict", () => {
  const box = new Sandbox({ ENGINE_SHADOWS: "1" });
  for (const [recorded, build] of [PROJECTS.slice(0, 2), PROJECTS.slice(0, 2).reverse()]) {
    recorded.ctest(box, "Scene", "--write-baseline=known.json");
    expect(build.ctest(box, "Scene", "--baseline=known.json").status).toBe(0);
  }
});
