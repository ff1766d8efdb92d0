// Random frame loops over several queues, and random calls on semaphores.
import fc from "fast-check";
import { runScripts } from "../harness/puppet";
import { parseScript } from "../harness/script";
import { linesOf, turns } from "./random/frames/program";
import * as calls from "./random/frames/semaphore-calls";
import { expectModesToAgree } from "./random/modes";
import { isMistake, testVariants } from "./random/variants";

const sample = (seed: number) => fc.sample(turns, { seed, numRuns: 30, unbiased: true });
const sampleCalls = (seed: number) => fc.sample(calls.turns, { seed, numRuns: 80, unbiased: true });

const numbersOf = (ids: string[]) => [...new Set(ids.map((id) => id.slice(-5)))].sort();

testVariants({ sample, linesOf });

describe("the default mode and always_ask give the same messages", () => {
  test("for frame loops with mistakes let through", () => {
    expectModesToAgree(sample, (chosen) =>
      linesOf(chosen)
        .filter((line) => !(isMistake(line) && line.startsWith("destroy")))
        .map((line) => line.replace(/=>.*/, "allow"))
        .join("\n"),
    );
  });

  test("for frame loops with calls left out", () => {
    const isLeftOut = (line: string, index: number) =>
      index % 11 === 0 && /^(wait|acquire|submit|present|idle)/.test(line);
    expectModesToAgree(sample, (chosen) =>
      linesOf(chosen)
        .filter((line, index) => !isMistake(line) && !isLeftOut(line, index))
        .join("\n"),
    );
  });

  test("for any calls on semaphores", () => {
    expectModesToAgree(sampleCalls, calls.scriptOf);
  });
});

test("the frame loops hold every kind of mistake, and of pacing", () => {
  const lines = sample(1).flatMap(linesOf);
  const mistakes = parseScript(lines.filter(isMistake).join("\n"));
  expect(numbersOf(mistakes.flatMap(({ ids }) => ids)).join(" ")).toBe(
    "00067 00068 01115 01286 01288 01779 01781 03238 03242 03245 03249 03259 03268 03868 03871 " +
      "03873 03882 05149",
  );
  const legal = lines.filter((line) => !isMistake(line));
  for (const pattern of [
    /^submit2? q .*ready\d,results.*fence=/,
    /^wait-value frames/,
    /^present display .*fence=/,
    /^wait-present w[1-9]/,
    /^acquire .*OUT_OF_DATE/,
    /^present .*OUT_OF_DATE/,
    /^bind-sparse upload/,
  ])
    expect(legal).toContainEqual(expect.stringMatching(pattern));
});

test("the calls on semaphores are mostly legal, yet hold many kinds of mistake", () => {
  const steps = runScripts(sampleCalls(1).map(calls.scriptOf)).outcomes.flat();
  const mistakes = steps.filter(({ messages }) => messages.length > 0);
  expect(mistakes.length / steps.length).toBeLessThan(0.3);
  const ids = mistakes.flatMap(({ messages }) => messages.map(({ id }) => id));
  expect(numbersOf(ids).length).toBeGreaterThan(30);
});
