// Random programs, judged by a simulated GPU.
import fc from "fast-check";
import { turns } from "./random/moves";
import { linesOf } from "./random/program";
import { isMistake, testVariants } from "./random/variants";

const sample = (seed: number) => fc.sample(turns, { seed, numRuns: 100 });

testVariants({ sample, linesOf });

test("the programs hold every kind of mistake, and of call", () => {
  const lines = sample(1).flatMap(linesOf);
  const ids = new Set(lines.filter(isMistake).map((line) => line.slice(-5)));
  expect([...ids].sort()).toEqual([
    "00040",
    "00045",
    "00047",
    "00049",
    "00071",
    "00089",
    "00091",
    "01123",
    "03875",
  ]);
  for (const pattern of [
    /^wait f\d,f\d any$/,
    /^wait-value .*,.* any$/,
    /^poll /,
    /wait=s\d/,
    /^execute \w+ \w+$/,
    /^submit2? .*OUT_OF_MEMORY/,
    /^submit2? .*DEVICE_LOST/,
    /^bind-sparse .*wait=.*fence=/,
    /^signal .*OUT_OF_MEMORY/,
    /^import f/,
    /^import s/,
    /^export f/,
    /^export s/,
    /NOT_READY/,
    /^worker: submit/,
    / hold$/,
  ])
    expect(lines).toContainEqual(expect.stringMatching(pattern));
});
