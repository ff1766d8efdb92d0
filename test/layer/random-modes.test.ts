// Random calls, legal or not: the shim's short cuts must change nothing that the program can see.
import fc from "fast-check";
import { runScripts } from "../harness/puppet";
import { calls, scriptOf } from "./random/calls";
import { expectModesToAgree } from "./random/modes";

const sample = (seed: number) => fc.sample(calls, { seed, numRuns: 150, unbiased: true });

test("the default mode and always_ask give the same messages", () => {
  expectModesToAgree(sample, scriptOf);
});

test("the programs are mostly legal, yet hold many kinds of mistake and of call", () => {
  const steps = runScripts(sample(1).map(scriptOf)).outcomes.flat();
  const mistakes = steps.filter(({ messages }) => messages.length > 0);
  expect(mistakes.length / steps.length).toBeLessThan(0.25);
  expect(
    new Set(mistakes.flatMap(({ messages }) => messages.map(({ id }) => id))).size,
  ).toBeGreaterThan(25);
  for (const pattern of [
    /^bind-sparse .*fence=.*OUT_OF_MEMORY/,
    /^submit2? .*DEVICE_LOST/,
    /^import f\d temporary/,
    /^export s\d sync-fd/,
    /^wait f\d,f\d any/,
    /^wait-value t\d:\d+,t\d:\d+ any/,
    /^poll t\d gives=[1-9]/,
    /^present .*fence=/,
    /^execute [xyz] [xyz]/,
    /^worker: wait .*hold/,
  ])
    expect(steps.some(({ call }) => pattern.test(call)) || pattern).toBe(true);
});
