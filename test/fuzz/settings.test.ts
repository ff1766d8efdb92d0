import fc from "fast-check";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { loadSettings, type SettingSources } from "../../src/settings/load";
import { SETTING_KEYS, isValueOf } from "../../src/settings/schema";
import { scratchFolder } from "../cli/scratch";

const options = { seed: 20_049, numRuns: Number(process.env.VKPOOL_FUZZ_RUNS ?? 200) };
const NO_TIME_LIMIT = 2 ** 31 - 1;
const directory = scratchFolder();

const piece = fc.oneof(
  fc.constantFrom(
    ..."=#,:;\"'“ \t\r\n\0\ufeff",
    "log",
    "fail",
    "true",
    "0x",
    "1e9",
    "-1",
    "__proto__",
  ),
  fc.string({ unit: "binary", maxLength: 6 }),
  fc.bigInt().map(String),
  fc.nat(5000).map(String),
);
const text = fc.array(piece, { maxLength: 5 }).map((pieces) => pieces.join(""));
const key = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom<string>(...SETTING_KEYS) },
  { weight: 1, arbitrary: text },
);
const lines = fc
  .array(fc.tuple(key, text))
  .map((pairs) => pairs.map(([name, value]) => `vkpool_validation.${name}=${value}`).join("\n"));

function load(file: Uint8Array | string, sources: Partial<SettingSources> = {}) {
  writeFileSync(join(directory, "vk_layer_settings.txt"), file);
  return loadSettings({ directory, environment: {}, api: [], ...sources });
}

test(
  "any input gives sound settings, and a found file never names code",
  async () => {
    const file = fc.oneof(lines, fc.uint8Array({ maxLength: 64 }));
    const environment = fc.dictionary(
      key.map((name) => `VK_VKPOOL_VALIDATION_${name.toUpperCase()}`),
      text,
      { maxKeys: 3 },
    );
    const api = fc.array(
      fc.record({
        key,
        type: fc.integer({ min: -1, max: 8 }),
        values: fc.array(text, { maxLength: 3 }),
      }),
      { maxLength: 3 },
    );
    await fc.assert(
      fc.asyncProperty(file, fc.record({ environment, api }), async (content, sources) => {
        const { settings } = await load(content, sources);
        expect(SETTING_KEYS.filter((key) => !isValueOf(key, settings[key]))).toEqual([]);
        expect((await load(content)).settings).toMatchObject({ rules: [], node_path: "" });
      }),
      options,
    );
  },
  NO_TIME_LIMIT,
);

test(
  "UTF-16 reads the same as UTF-8",
  async () => {
    await fc.assert(
      fc.asyncProperty(lines, async (content) => {
        expect(await load(Buffer.from(`\ufeff${content}\n`, "utf16le"))).toEqual(
          await load(`${content}\n`),
        );
      }),
      options,
    );
  },
  NO_TIME_LIMIT,
);
