// Generated code reads Vulkan's structures by offsets worked out from the registry.
import { execFileSync } from "node:child_process";
import { STRUCT_COPIES } from "../../scripts/wire/copies";
import { structNamed } from "../../scripts/wire/vulkan-types";

const runCompiler = (option, source) =>
  execFileSync(
    process.env.CC ?? "cc",
    [...(process.env.CFLAGS?.match(/\S+/g) ?? []), option, "-xc", "-"],
    {
      input: `#include <stddef.h>\n#include <vulkan/vulkan.h>\n${source}`,
      encoding: "utf8",
      maxBuffer: 64 << 20,
    },
  );

test("they are the compiler's offsets, for every copied structure that the installed headers have", () => {
  const headers = runCompiler("-E", "");
  const known = [...STRUCT_COPIES.keys()].filter((name) =>
    headers.includes(`typedef struct ${name} {`),
  );
  const claims = known.flatMap((name) => {
    const { size, members } = structNamed(name);
    return [
      `sizeof(${name}) == ${size}`,
      ...members.map((member) => `offsetof(${name}, ${member.name}) == ${member.offset}`),
    ];
  });
  expect(known).toEqual(
    expect.arrayContaining(["VkSubmitInfo2", "VkImageMemoryBarrier2", "VkDebugUtilsLabelEXT"]),
  );
  expect(
    runCompiler(
      "-fsyntax-only",
      claims.map((claim) => `_Static_assert(${claim}, "${claim}");`).join("\n"),
    ),
  ).toBe("");
});
