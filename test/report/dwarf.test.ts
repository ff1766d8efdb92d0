// The reader of DWARF that serves MinGW's programs, held against LLVM's on programs for this system.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join, normalize } from "node:path";
import fc from "fast-check";
import { compile } from "../../scripts/compile";
import { ROOT } from "../../scripts/paths";
import { LineTable } from "../../src/symbols/dwarf/lines";
import { DebugInformation } from "../../src/symbols/dwarf/places";
import { scratchFolder } from "../cli/scratch";

const output = (tool: string, ...args: string[]): string =>
  execFileSync(tool, args, { encoding: "utf8" });

function build(compiler: string, flags: string) {
  const program = compile({
    output: join(scratchFolder(), "faulty"),
    sources: [join(ROOT, "examples/faulty.c")],
    flags: [...flags.split(" "), "-lvulkan"],
    compiler,
  });
  const bytes = readFileSync(program);
  const rows = output("readelf", "-SW", program).matchAll(/\.debug_(\w+) +\w+ +\w+ (\w+) (\w+)/g);
  const sections = new Map(
    [...rows].map(([, name, at, size]) => [
      name,
      bytes.subarray(parseInt(at, 16), parseInt(at, 16) + parseInt(size, 16)),
    ]),
  );
  const calls = output("objdump", "-d", program).match(/\w+(?=:.*\t(call|bl)\s.*<vk)/g);
  return { program, sections, addresses: calls.map((address) => parseInt(address, 16)) };
}

test.each([
  ["gcc", "-gdwarf-3 -O2"],
  ["gcc", "-gdwarf-5 -O2"],
  ["clang", "-gdwarf-4 -O2"],
  ["clang", "-gdwarf-5 -O0"],
  ["clang", "-gdwarf-5 -O2 -ffunction-sections"],
])("%s %s: every Vulkan call has LLVM's functions and lines", (compiler, flags) => {
  const { program, sections, addresses } = build(compiler, flags);
  const reader = new DebugInformation(sections);
  const ours = addresses
    .flatMap((address) => reader.placesOf(address))
    .map((place) => `${place.function}\n${normalize(place.file)}:${place.line}\n`);
  const words = addresses.map((address) => `0x${address.toString(16)}`);
  const theirs = output("llvm-addr2line", "-f", "-i", "-e", program, ...words);
  expect(addresses.length).toBeGreaterThan(10);
  expect(ours.join("")).toBe(theirs.replace(/ \(discriminator \d+\)/g, ""));
});

test("a list of four billion folders that take no bytes is refused", () => {
  const header = "ff000000 0500 0800 00000000 01 01 01 fb 0e 01";
  const bytes = Buffer.from(`${header} 00 feffffff0f`.replaceAll(" ", ""), "hex");
  expect(() => new LineTable(new Map([["line", bytes]]), 0, "")).toThrow("too long");
});

test("damaged sections give places or a RangeError, and never a hang", () => {
  const { sections, addresses } = build("clang", "-gdwarf-5 -O2 -ffunction-sections");
  const change = fc.tuple(fc.constantFrom(...sections.keys()), fc.nat(), fc.nat(255));
  const property = fc.property(fc.array(change, { minLength: 1, maxLength: 20 }), (changes) => {
    const damaged = new Map([...sections].map(([name, bytes]) => [name, Buffer.from(bytes)]));
    for (const [name, at, value] of changes)
      damaged.get(name)[at % damaged.get(name).length] = value;
    try {
      return Array.isArray(new DebugInformation(damaged).placesOf(addresses[3]));
    } catch (error) {
      return (error as Error).name === "RangeError";
    }
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
