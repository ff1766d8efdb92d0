import { execFileSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { DEFAULT_SETTINGS } from "../../src/settings/defaults";
import { loadSettings, type SettingSources } from "../../src/settings/load";
import { isFiltered } from "../../src/settings/message-filter";
import { scratchFolder } from "../cli/scratch";

const FILE = "vk_layer_settings.txt";
const USERS_FILE = `.local/share/vulkan/settings.d/${FILE}`;
const limit = (value: number | string) => `vkpool_validation.duplicate_message_limit = ${value}\n`;

async function load(files: Record<string, string | Buffer>, sources: Partial<SettingSources> = {}) {
  const directory = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), content);
  }
  const environment = { HOME: directory, ...sources.environment };
  return { directory, ...(await loadSettings({ api: [], ...sources, directory, environment })) };
}

test("reading settings does not load zod, which takes longer than Node's start", async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock("zod", () => {
      throw new Error("zod was loaded");
    });
    const fresh: typeof loadSettings = jest.requireActual("../../src/settings/load").loadSettings;
    const environment = { VK_VKPOOL_VALIDATION_ALWAYS_ASK: "1" };
    const { settings } = fresh({ directory: scratchFolder(), api: [], environment });
    expect(settings).toEqual({ ...DEFAULT_SETTINGS, always_ask: true });
    jest.dontMock("zod");
  });
});

describe("precedence", () => {
  const api = [{ key: "duplicate_message_limit", type: 3, values: ["3"] }];

  test.each([
    ["the environment", "1", limit(2), 1],
    ["the file, over an empty variable", "", limit(2), 2],
    ["the file, over a wrong variable", "many", limit(2), 2],
    ["the file's last line", "", limit(2) + limit(4), 4],
    ["the API, over an empty line", "", limit(""), 3],
  ])("%s", async (_, variable, file, expected) => {
    const environment = { VK_VKPOOL_VALIDATION_DUPLICATE_MESSAGE_LIMIT: variable };
    expect(
      (await load({ [FILE]: file }, { environment, api })).settings.duplicate_message_limit,
    ).toBe(expected);
  });

  test.each([
    [{ [USERS_FILE]: limit(1), "a.txt": limit(2) }, "a.txt", 1, ["comes first"]],
    [{ "a.txt": limit(2), [FILE]: limit(3) }, "a.txt", 2, []],
    [{ [`sub/${FILE}`]: limit(2), [FILE]: limit(3) }, "sub", 2, []],
    [{ [FILE]: limit(3) }, "absent", 3, ["does not exist"]],
  ])("only the first of %j is read", async (files, VK_LAYER_SETTINGS_PATH, expected, problems) => {
    expect(await load(files, { environment: { VK_LAYER_SETTINGS_PATH } })).toMatchObject({
      settings: { duplicate_message_limit: expected },
      problems: problems.map((text) => ({ message: expect.stringContaining(text) })),
    });
  });
});

describe("files as people save them", () => {
  const clean = [
    "vkpool_validation.debug_action = log,break",
    "khronos_validation.debug_action = nonsense",
    "# vkpool_validation.always_ask = true",
    "vkpool_validation.thread_safety = false",
    "vkpool_validation.log_filename = /logs/é 1.txt",
  ].join("\n");
  const utf16 = (text: string) => Buffer.from(text, "utf16le");

  test.each(
    Object.entries({
      clean,
      "UTF-8 with a mark": `\ufeff${clean}`,
      "UTF-16": utf16(`\ufeff${clean}`),
      "UTF-16, big-endian": utf16(`\ufeff${clean}`).swap16(),
      "UTF-16 without a mark": utf16(clean),
      "UTF-32": Buffer.from(
        Uint32Array.from(`\ufeff${clean}`, (unit) => unit.charCodeAt(0)).buffer,
      ),
      "a comment in Latin-1": Buffer.concat([Buffer.from("# é\n", "latin1"), Buffer.from(clean)]),
      CRLF: clean.replaceAll("\n", "\r\n"),
      CR: clean.replaceAll("\n", "\r"),
      quotes: clean.replace(/= (.*)/g, '= "$1" # why'),
      "curly quotes": clean.replace(/= (.*)/g, "= “$1”"),
      "quoted items": clean.replace("log,break", "'log', 'break'"),
      spaces: clean.replaceAll(" = ", "\t=\u00a0").replace(",", " , ").replace(/^|$/gm, "  "),
      capitals: clean.replace(/^.* = [a-z,]*/gm, (text) => text.toUpperCase()),
      "Khronos's spelling": clean
        .replace("log,break", "VK_DBG_LAYER_ACTION_LOG_MSG:VK_DBG_LAYER_ACTION_BREAK")
        .replace("false", "0"),
    }),
  )("%s", async (_, content) => {
    const { settings, problems } = await load({ [FILE]: content });
    expect(problems).toEqual([]);
    expect(settings).toEqual({
      ...DEFAULT_SETTINGS,
      debug_action: ["log", "break"],
      thread_safety: false,
      log_filename: "/logs/é 1.txt",
    });
  });
});

test.each([
  ["vkpool_validation.debug_actoin = log", '"debug_actoin"', "did you mean debug_action?"],
  ["vkpool_validation.debug_action = log,brake", '"brake"', "did you mean break?"],
  ["vkpool_validation.thread_safety = flase", '"flase"', "did you mean false?"],
  ["vkpool_validation.checker_timeout_ms = 99", '"99"', "from 100 to 2147483647"],
  ["vkpool_validation.checker_timeout_ms = 2147483648", '"2147483648"', "from 100 to"],
  ["vkpool_validation.growth_threshold = 1,000", '"1,000"', "a whole number"],
  ["vkpool_validation.always_ask true", 'no "="', "KEY = VALUE"],
  ["vkpool.always_ask = true", "wrong prefix", "vkpool_validation.KEY"],
  ["vkpool_validation.rules = house.ts", "merely found", "VK_LAYER_SETTINGS_PATH"],
  [
    "vkpool_validation.node_path = /bin/sh",
    "node_path is ignored",
    "VK_VKPOOL_VALIDATION_NODE_PATH",
  ],
])("%s is named, and has no effect", async (line, what, help) => {
  const { settings, problems, directory } = await load({ [FILE]: `# first\r\n${line}` });
  expect(settings).toEqual(DEFAULT_SETTINGS);
  expect(problems).toEqual([
    { message: expect.stringContaining(what), help: expect.stringContaining(help) },
  ]);
  expect(problems[0]?.message).toContain(`${directory}/${FILE}:2: `);
});

test("a path in a code page is refused, not guessed at", async () => {
  const file = Buffer.from("vkpool_validation.log_filename = é.txt", "latin1");
  expect(await load({ [FILE]: file })).toMatchObject({
    settings: DEFAULT_SETTINGS,
    problems: [{ help: "save the file as UTF-8" }],
  });
});

test("mistakes in the environment and the API are named", async () => {
  const setting = (key: string, type: number, ...values: string[]) => ({ key, type, values });
  const { settings, problems } = await load(
    {},
    {
      environment: { VK_VKPOOL_VALIDATION_TIMEOUT: "500", VK_KHRONOS_VALIDATION_NONSENSE: "1" },
      api: [
        setting("report_flags", 7, "warn", "perf"),
        setting("report_flags", 7, "error"),
        setting("always_ask", 9),
      ],
    },
  );
  expect(settings).toEqual({ ...DEFAULT_SETTINGS, report_flags: ["warn", "perf"] });
  expect(problems).toMatchObject([
    { message: expect.stringContaining("more than once") },
    { message: expect.stringContaining("unknown type 9") },
    { help: "did you mean VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS?" },
  ]);
});

test("rule files start at the settings file, and the log at the working directory", async () => {
  const text =
    'vkpool_validation.rules = a.ts, "b,#c.ts"\nvkpool_validation.log_filename = log.txt';
  const { settings, directory } = await load(
    { [`sub/${FILE}`]: text },
    { environment: { VK_LAYER_SETTINGS_PATH: "sub" } },
  );
  expect(settings.rules).toEqual([`${directory}/sub/a.ts`, `${directory}/sub/b,#c.ts`]);
  expect(settings.log_filename).toBe(`${directory}/log.txt`);
});

test("a pipe in the file's place is passed over", async () => {
  const directory = scratchFolder();
  execFileSync("mkfifo", [join(directory, FILE)]);
  expect(await loadSettings({ directory, environment: {}, api: [] })).toEqual({
    settings: DEFAULT_SETTINGS,
    problems: [],
  });
});

test.each([
  ["VUID-VkCommandPoolCreateInfo-flags-02860", true],
  ["0x90F81B4B", true],
  ["2432179019", true],
  ["-1862788277", true],
  ["02860", true],
  ["protected-pool", true],
  ["2860", false],
  ["0x56e33c1c", false],
  ["VUID-VkCommandPoolCreateInfo-flags", false],
])("the filter %s mutes 02860: %s", (item, muted) => {
  expect(isFiltered([item], "VUID-VkCommandPoolCreateInfo-flags-02860", "protected-pool")).toBe(
    muted,
  );
});
