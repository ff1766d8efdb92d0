// These tests and the layer take their offsets from one calculation, so a fault there would hide.
import { execFileSync } from "node:child_process";
import { isUnion, struct } from "./support/declarations";
import { addressPlaces, handlePlaces } from "./support/places";

const runCompiler = (option: string, source: string) =>
  execFileSync(
    process.env.CC ?? "cc",
    [...(process.env.CFLAGS?.match(/\S+/g) ?? []), option, "-xc", "-"],
    {
      input: `#include <stddef.h>\n#include <vulkan/vulkan.h>\n${source}`,
      encoding: "utf8",
      maxBuffer: 64 << 20,
    },
  );

test("the compiler agrees on each structure that leads to a handle or an address", () => {
  const headers = runCompiler("-E", "");
  const owners = Object.values({ ...handlePlaces(), ...addressPlaces() }).flatMap(({ route }) =>
    route.map(({ owner }) => owner),
  );
  const known = [...new Set(owners)].filter((name) =>
    headers.includes(`typedef ${isUnion(name) ? "union" : "struct"} ${name} {`),
  );
  const claims = known.flatMap((name) => [
    `sizeof(${name}) == ${struct(name).size}`,
    ...struct(name).members.map(
      (member) => `offsetof(${name}, ${member.name}) == ${member.offset}`,
    ),
  ]);
  const source = claims.map((claim) => `_Static_assert(${claim}, "${claim}");`).join("\n");
  expect(known.length).toBeGreaterThan(50);
  expect(runCompiler("-fsyntax-only", source)).toBe("");
});
