// What findings about scopes say, in messages and in the JSON report.
import { Sandbox } from "../cli/sandbox";
import { testDriver } from "../harness/programs";
import { MODES } from "../harness/puppet";
import { buildProgram, marked, run } from "./programs";

const program = () => buildProgram("scopes.c", "scopes");

test("an attachment that differs is named, with both formats and both lines", () => {
  const { stderr } = run(program(), ["inherit_other_format"]);
  expect(stderr).toMatch(
    /color attachment 1 is \w*R16G16B16A16_SFLOAT here, but \w*R8G8B8A8_UNORM/,
  );
  for (const comment of ["pass", "mend"])
    expect(stderr).toContain(`${marked("scopes.c", comment, "inherit_other_format")}\n`);
});

test("a muted finding hides no other that would have been counted with it", () => {
  const ids = (muted: string) =>
    run(program(), ["forget_to_end"], {
      VK_ICD_FILENAMES: testDriver(),
      VK_VKPOOL_VALIDATION_MESSAGE_ID_FILTER: muted,
    }).stderr.match(/(?<=spec: )\S+/g);
  expect(ids("00049")).toEqual(["VUID-vkCmdSetEvent-renderpass"]);
  expect(ids("VUID-vkCmdSetEvent-renderpass")).toEqual([
    "VUID-vkEndCommandBuffer-commandBuffer-00060",
  ]);
});

describe.each(Object.entries(MODES))("%s: a forgotten begin before 500 draws", (_, mode) => {
  const IDS = ["VUID-vkCmdDraw-renderpass", "VUID-vkEndCommandBuffer-commandBuffer-00060"];
  const environment = { ...mode, VK_VKPOOL_VALIDATION_ENABLE_MESSAGE_LIMIT: "false" };

  test("is one message, and a later mistake is still found", () => {
    const { stderr } = run(program(), ["forget_to_begin"], environment);
    expect(stderr.match(/(?<=spec: )\S+/g)).toEqual(IDS);
    const [draws, end] = stderr.split("\n\n");
    expect(draws).toContain(`${marked("scopes.c", "draws")}\n`);
    expect(end).toContain(`${marked("scopes.c", "last pass")}\n`);
  });

  test("is one finding with a count, and the later one's timeline has the scopes", () => {
    const box = new Sandbox({ ...environment, VK_ICD_FILENAMES: testDriver() });
    expect(box.run([program(), "forget_to_begin"]).status).toBe(1);
    const { findings } = box.report();
    expect(findings.map(({ id, count }) => [id, count])).toEqual([
      [IDS[0], 500],
      [IDS[1], 1],
    ]);
    const [closed, open, ...others] = findings[1]?.timeline?.scopes ?? [];
    const label = expect.stringContaining("rendering");
    expect(others).toEqual([]);
    expect(open).toEqual({ label, from: findings[1]?.related[0]?.call.number });
    expect(closed).toEqual({ label, from: expect.any(Number), to: expect.any(Number) });
    const calls = [closed?.from, closed?.to, open?.from, findings[1]?.call.number].map(Number);
    expect(calls).toEqual([...new Set(calls)].sort((a, b) => a - b));
  });
});
