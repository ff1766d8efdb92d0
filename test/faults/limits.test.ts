// At and past each limit, with the checker's heap capped. The harness caps the time.
import { Limit } from "../../src/bridge/wire";
import { Actor, MISTAKE, expectGivenUp, expectValidated, nodeWrapper } from "./actor";

const TOO_LARGE = /stopped validating: a call is too large to copy/;

const capped = (steps: string): Actor =>
  new Actor(`open cycles ${steps} mistakes close`, {
    environment: {
      ...nodeWrapper('exec "$node" --max-old-space-size=512 "$@"'),
      VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS: "60000",
    },
  });

test.each([
  ["100,000 buffers in one allocate, submit and free", "buffers:100000"],
  ["100,000 batches in one submit", "batches:100000"],
  ["an array at the limit", `free-nulls:${Limit.ArrayElements}`],
  ["200,000 nested labels", "labels:200000"],
])("%s", async (_, steps) => {
  await expectValidated(capped(steps), { [MISTAKE]: 1 });
});

test("of 100,000 bad elements in one call, the first 100 are reported", async () => {
  await expectValidated(capped("free-pending:100000"), {
    "VUID-vkFreeCommandBuffers-pCommandBuffers-00047": 100,
    [MISTAKE]: 1,
  });
});

test.each([
  ["an array past the limit", `free-nulls:${Limit.ArrayElements + 1}`],
  ["a call that is larger than a record", `batches:${Limit.ArrayElements}`],
])("%s ends validation, with no finding", async (_, steps) => {
  const actor = capped(steps);
  await expectGivenUp(actor, TOO_LARGE);
  expect(actor.counts()).toEqual({});
});

test.each([
  [`chain:${Limit.ChainLinks}`, undefined],
  [`chain:${Limit.ChainLinks + 1}`, 1],
  ["chain:1000000", 1],
  [`engines:${Limit.Engines}`, undefined],
  [`engines:${Limit.Engines + 1}`, 1],
])("a chain or an engine list draws a warning only past its limit: %s", async (step, warnings) => {
  const actor = capped(step);
  expect(await actor.end()).toMatchObject({ exit: 1, notices: [] });
  expect(actor.counts()["WARNING-vkpool-past-limit"]).toBe(warnings);
  expect(actor.counts()[MISTAKE]).toBe(1);
});

test("a name of 50 MB is cut", async () => {
  const actor = capped("name:50000000");
  await expectValidated(actor, { [MISTAKE]: 1, "VUID-vkDestroyDevice-device-05137": 1 });
  const lengths = JSON.stringify(actor.report())
    .match(/n{20,}/g)
    ?.map((name) => name.length);
  expect(Math.max(...(lengths ?? []))).toBe(Limit.NameBytes);
});
