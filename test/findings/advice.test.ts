// The warnings and the advice on legal use, through the real loader.
import { MODES, runScript } from "../harness/puppet";
import { repeat } from "../harness/script";
import { FRAME, WITH_ADVICE, longLived, poolEachFrame, shortLived } from "../setups/advice";

describe.each(Object.entries(MODES))("%s", (_mode, modeEnvironment) => {
  const raised = (script, environment: NodeJS.ProcessEnv = WITH_ADVICE) =>
    runScript(script, { environment: { ...modeEnvironment, ...environment } }).flatMap(
      ({ messages }) => messages.map(({ id }) => id),
    );

  test.each([
    [
      "TRANSIENT on a long-lived recording",
      longLived("transient"),
      longLived("0"),
      "transient-flag-misleads",
    ],
    [
      "no TRANSIENT on short-lived ones",
      shortLived("0", "reset-pool p"),
      shortLived("transient", "reset-pool p"),
      "transient-flag-missing",
    ],
    [
      "a reset flag never used",
      shortLived("transient|reset", "reset-pool p"),
      shortLived("transient|reset", "reset a"),
      "unused-reset-flag",
    ],
    ["a pool for each frame", poolEachFrame(40), poolEachFrame(15), "pool-per-frame"],
  ])("advice on %s comes only when asked for", (_name, wasteful, fitting, id) => {
    expect(raised(wasteful)).toEqual([`ADVICE-vkpool-${id}`]);
    expect(raised(fitting)).toEqual([]);
    expect(raised(wasteful, {})).toEqual([]);
  });

  test("a pool that grows frame after frame is reported once", () => {
    const script = `pool p\n${repeat(150, () => "reset-pool p\nallocate p - unnamed=20")}`;
    expect(raised(script, {})).toEqual(["WARNING-vkpool-pool-keeps-growing"]);
  });

  const growing = (round) => `
    pool p
    fence f signaled
    semaphore t timeline=0
    event e
    ${repeat(40, () => round)}`;
  const primaries = "allocate p x unnamed=59";
  const secondaries = `${primaries} level=secondary`;

  test.each([
    ["begins a primary", `${primaries}\nbegin x`],
    ["records a primary", `${primaries}\nrecord x`],
    ["begins a secondary", `${secondaries}\nbegin x`],
    ["waits on a fence", `${primaries}\nwait f`],
    ["polls a fence", `${primaries}\npoll f`],
    ["polls a fence in vain", `${primaries}\npoll f returns=NOT_READY`],
    ["waits on a value", `${primaries}\nwait-value t:0`],
    ["reads a counter", `${primaries}\npoll t`],
    ["polls an event", `${primaries}\npoll e returns=EVENT_RESET`],
    ["waits for a queue", `${primaries}\nidle q`],
    ["waits for the device", `${secondaries}\nrecord x\nidle d`],
  ])("a loop that allocates and %s, but never submits, is reported once", (_name, round) => {
    expect(raised(growing(round), {})).toEqual(["WARNING-vkpool-pool-keeps-growing"]);
  });

  test("so is one that allocates and begins a single buffer each time", () => {
    const script = `pool p\n${repeat(2100, () => "allocate p x\nbegin x")}`;
    expect(raised(script, {})).toEqual(["WARNING-vkpool-pool-keeps-growing"]);
  });

  test.each([
    ["does nothing else", primaries],
    ["begins, waits and frees", "allocate p x\nbegin x\nwait f\nfree p x"],
  ])("a loop that allocates and %s is not", (_name, round) => {
    expect(raised(growing(round), {})).toEqual([]);
  });

  test("a pool that allocates many at the start is not", () => {
    const script = `pool p\nallocate p a\nrecord a\n${repeat(150, () => "allocate p - unnamed=100")}
      ${repeat(100, () => `allocate p b\n${FRAME}\nfree p b`)}`;
    expect(raised(script, {})).toEqual([]);
  });
});
