// Random programs with objects and descriptors, judged by a plain model of what each recording holds.
import fc from "fast-check";
import { parseScript } from "../harness/script";
import { expectModesToAgree } from "./random/modes";
import { linesOf, turns } from "./random/objects/program";
import { isMistake, testVariants } from "./random/variants";

const sample = (seed: number) => fc.sample(turns, { seed, numRuns: 40, unbiased: true });

testVariants({ sample, linesOf });

// From the first that is let through the model is wrong, which makes for mistakes that it would never write.
test("with mistakes let through, the default mode and always_ask give the same messages", () => {
  expectModesToAgree(sample, (chosen) =>
    linesOf(chosen)
      .map((line) => line.replace(/=>.*/, "allow"))
      .join("\n"),
  );
});

test("the programs are mostly legal, yet hold every kind of mistake and of call", () => {
  const lines = sample(1).flatMap(linesOf);
  const mistakes = lines.filter(isMistake);
  expect(mistakes.length / lines.length).toBeLessThan(0.2);
  const ids = parseScript(mistakes.join("\n")).flatMap(({ ids }) => ids);
  expect([...new Set(ids.map((id) => id.replace(/^.*-/, "")))].sort().join(" ")).toBe(
    "00059 00070 00072 00089 00303 00309 00313 00677 00765 00922 01000 01026 01082 03047 08114 " +
      "parameter recording",
  );
  const legal = lines.filter((line) => !isMistake(line));
  for (const pattern of [
    /^dispatch inner/,
    /^execute /,
    /^submit q1/,
    /^write \w+ 0:storage \w+,\w+/,
    /^write .*template=/,
    /^copy-set .*count=3/,
    /^buffer .*memory=/,
    /^push /,
    /^reset-sets /,
    /^worker: destroy/,
  ])
    expect(legal).toContainEqual(expect.stringMatching(pattern));
});
