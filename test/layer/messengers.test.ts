// How findings reach the program.
import { version } from "../../package.json";
import { ERROR_SEVERITY, VALIDATION_FAILED } from "../harness/mismatches";
import { VKPOOL_LAYER } from "../harness/programs";
import { MODES, runScript, runScripts, type Outcome } from "../harness/puppet";

const WARNING_SEVERITY = 0x100;
const VALIDATION_TYPE = 2;
const [QUEUE, COMMAND_BUFFER, COMMAND_POOL] = [4, 6, 25];
const BAD_FAMILY = "VUID-vkCreateCommandPool-queueFamilyIndex-01937";

const BUFFER = `
  pool p flags=reset
  allocate p a`;

function handleOf(steps: Outcome[], name: string): unknown {
  return steps.flatMap(({ records }) => records).find((record) => record.name === name)?.handle;
}

const messagesOf = (steps: Outcome[]) => steps.flatMap(({ messages }) => messages);
const reportsOf = (steps: Outcome[]) =>
  steps.flatMap(({ records }) => records).filter(({ kind }) => kind === "report");

describe.each(Object.entries(MODES))("%s", (_, environment) => {
  const run = (script: string) => runScript(script, { environment });

  test("a message has the Khronos layer's id, number, severity and type", () => {
    const messages = messagesOf(run("pool x family=40\npool x flags=protected"));
    const error = { severity: ERROR_SEVERITY, type: VALIDATION_TYPE };
    expect(messages).toMatchObject([
      { ...error, id: BAD_FAMILY, idNumber: 1457732636 },
      { ...error, id: "VUID-VkCommandPoolCreateInfo-flags-02860", idNumber: -1862788277 },
    ]);
    for (const part of ["queueFamilyIndex", "40", "help:", "https://", `#${BAD_FAMILY}`])
      expect(messages[0]?.text).toContain(part);
  });

  test("objects carry their latest names", () => {
    const steps = run(`${BUFFER}
      name p as=frame-pool
      name a as=first
      name a as=shadows
      record a
      submit q a
      reset-pool p
      name a
      reset a`);
    const [named, cleared] = messagesOf(steps);
    const buffer = { type: COMMAND_BUFFER, handle: handleOf(steps, "a") };
    expect(named?.objects).toContainEqual({ ...buffer, name: "shadows" });
    expect(named?.objects).toContainEqual({
      type: COMMAND_POOL,
      handle: handleOf(steps, "p"),
      name: "frame-pool",
    });
    expect(named?.text).toContain("shadows");
    expect(cleared?.objects).toContainEqual({ ...buffer, name: "" });
  });

  test("a debug marker names an object, and a name dies with its object", () => {
    const [marked, reused] = messagesOf(
      run(`
      device d extensions=VK_EXT_debug_marker
      ${BUFFER}
      name a as=marked marker
      end a
      free p a
      allocate p b
      end b`),
    );
    expect(marked?.objects[0]).toMatchObject({ name: "marked" });
    expect(reused?.objects[0]).toMatchObject({ handle: marked?.objects[0]?.handle, name: "" });
  });

  test("a buffer's labels come oldest first, until it is reset", () => {
    const messages = messagesOf(
      run(`${BUFFER}
      begin a
      label a begin=frame
      label a begin=shadows
      label a insert=cascade
      reset a flags=2
      label a end
      reset a flags=2
      reset a
      reset a flags=2`),
    );
    expect(messages.map(({ bufferLabels }) => bufferLabels)).toEqual([
      ["frame", "shadows", "cascade"],
      ["frame"],
      [],
    ]);
  });

  test("a queue's labels come oldest first", () => {
    const steps = run(`${BUFFER}
      label q begin=frame
      label q insert=passing
      label q begin=upload
      submit q a
      label q end
      label q end
      submit q a`);
    const messages = messagesOf(steps);
    expect(messages.map(({ queueLabels }) => queueLabels)).toEqual([["frame", "upload"], []]);
    expect(messages[0]?.objects).toContainEqual({
      type: QUEUE,
      handle: handleOf(steps, "q"),
      name: "",
    });
  });

  test("each messenger hears what its filters let in, while it lives", () => {
    const steps = run(`
      instance i deaf chained
      messenger errors severity=error
      messenger warnings severity=warning
      messenger speed types=performance
      messenger all
      ${BUFFER}
      end a
      begin a
      begin a
      destroy all
      pool x family=40`);
    const heard = steps.map(({ messages }) => messages.map(({ callback }) => callback).sort());
    expect(heard.filter((names) => names.length > 0)).toEqual([
      ["all", "errors"],
      ["all", "warnings"],
      ["errors"],
    ]);
  });

  test("a message that no callback hears refuses nothing", () => {
    const steps = run("instance i severity=warning\npool x flags=protected");
    expect(steps.at(-2)).toMatchObject({
      messages: [],
      result: 0,
      reached: ["vkCreateCommandPool"],
    });
  });

  test("an instance hears only of its own devices", () => {
    const steps = run(`
      instance first deaf
      messenger one
      device d
      instance second deaf
      messenger two
      device e
      pool x family=40 device=d
      pool x family=40 device=e`);
    expect(messagesOf(steps).map(({ callback }) => callback)).toEqual(["one", "two"]);
  });

  test("a report callback gets the hash as its location, and can refuse", () => {
    const steps = run(`
      instance i deaf
      reporter r flags=report-error
      ${BUFFER}
      end a
      begin a
      begin a
      pool x family=40`);
    const error = { flags: 8, code: 0, prefix: "Validation" };
    expect(reportsOf(steps)).toMatchObject([
      { ...error, objectType: COMMAND_BUFFER, handle: handleOf(steps, "a") },
      { ...error, location: 0x56e33c1c, text: expect.stringContaining(BAD_FAMILY) },
    ]);
    expect(steps.at(-2)).toMatchObject({ result: VALIDATION_FAILED, reached: [] });
  });

  test("both kinds of callback hear a finding, though the first refuses it", () => {
    const steps = run("reporter r\npool x family=40");
    expect([messagesOf(steps).length, reportsOf(steps).length]).toEqual([1, 1]);
  });

  test("with no callback a finding goes to stderr, and the call goes on", () => {
    // runScripts throws at anything on stdout that the puppet did not print.
    const { outcomes, exit, stderr } = runScripts(["instance i deaf\npool x family=40"], {
      environment,
    });
    expect(exit).toBe(0);
    expect(stderr).toContain(BAD_FAMILY);
    expect(outcomes[0]?.at(-2)).toMatchObject({ result: 0, reached: ["vkCreateCommandPool"] });
  });

  test("an unknown structure is only a warning beside an unknown extension", () => {
    const steps = run(`
      device d extensions=VK_TEST_newer_than_the_registry
      pool p chain=unknown
      pool x chain=fence-info`);
    expect(messagesOf(steps)).toMatchObject([
      { id: "VUID-VkCommandPoolCreateInfo-pNext-pNext", severity: WARNING_SEVERITY },
      { id: "VUID-VkCommandPoolCreateInfo-pNext-pNext", severity: ERROR_SEVERITY },
    ]);
  });
});

test("the layer lists itself as a tool", () => {
  const steps = runScript("tools\ntools ext\ntools count=0", { driver: "lavapipe" });
  const [core, extension, noRoom] = steps.filter(({ call }) => call.startsWith("tools"));
  expect(core?.records).toMatchObject([
    { name: expect.stringContaining("vkpool"), version, layer: VKPOOL_LAYER },
  ]);
  expect(Number(core?.records[0]?.purposes) & 1).toBe(1);
  expect(extension?.records).toEqual(core?.records);
  expect(noRoom).toMatchObject({ result: 5 /* VK_INCOMPLETE */, records: [] });
});
