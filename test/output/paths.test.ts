// A path in a setting means what it means to the program.
import { findingsIn, shell } from "./speaker";

const TWICE = "$speaker start mistake mistake";
const UNWRITABLE = "log_filename cannot be written";
const logTo = (path: string, line = TWICE, files = {}) =>
  shell(line, { log_filename: path }, files);

describe("the log", () => {
  test.each(["/dev/stderr", "/dev/fd/2", "/proc/self/fd/2", "/proc/thread-self/fd/2"])(
    "%s is the program's stderr",
    (path) => {
      const { stderr } = logTo(path);
      expect(findingsIn(stderr)).toBe(2);
      expect(stderr).not.toContain(UNWRITABLE);
    },
  );

  test.each([
    ["/dev/stdout", TWICE],
    ["/dev/stdout", `${TWICE} | cat`],
    ["/dev/fd/3", `${TWICE} 3>&1 >/dev/null`],
    ["/dev/fd/4", `${TWICE} 4>&1 >/dev/null | cat`],
    ["link", `ln -s /dev/fd folder; ln -s folder/9 link; ${TWICE} 9>&1 >/dev/null`],
    ["/dev/fd/../fd/1", TWICE],
  ])("%s reaches the descriptor in `%s`", (path, line) => {
    const { stdout, stderr } = logTo(path, line);
    expect([findingsIn(stdout), stderr]).toEqual([2, ""]);
  });

  test.each([
    ["/dev/stderr", 2, ">"],
    ["/dev/fd/3", 3, ">"],
    ["/dev/fd/3", 3, ">>"],
    ["log", 2, ">"],
    ["log", 2, ">>"],
    ["log", 1, ">"],
    ["log", 5, ">"],
  ])("%s shares a file with %d%slog, and loses none of it", (path, descriptor, arrow) => {
    const say = `say=${descriptor}`;
    const line = `$speaker ${say} start mistake ${say} mistake ${say} ${descriptor}${arrow}log`;
    const log = logTo(path, line, { log: "earlier\n" }).read("log");
    expect([findingsIn(log), log.match(/^the program speaks$/gm)?.length]).toEqual([2, 3]);
    expect(log.startsWith(arrow === ">>" ? "earlier" : "the program")).toBe(true);
  });

  test.each([
    ["/proc/self/cwd/log", TWICE, "log"],
    ["/dev/fd/7/log", `${TWICE} 7<.`, "log"],
    ["link/../log", `mkdir -p a/b; ln -s a/b link; ${TWICE}`, "a/log"],
    ["log", `${TWICE} 5<log`, "log"],
    ["log", "$speaker start chdir=/ mistake mistake", "log"],
    ["log", "$speaker start mistake start mistake", "log"],
  ])("%s is the right file in `%s`", (path, line, file) => {
    const log = logTo(path, line, { log: "stale" }).read(file);
    expect([findingsIn(log), log.includes("stale")]).toEqual([2, false]);
  });

  test("/dev/tty is the program's terminal", () => {
    const { stdout, read } = logTo("/dev/tty", `script -qec "${TWICE} 2>errors" /dev/null`);
    expect([findingsIn(stdout.replaceAll("\r", "")), read("errors")]).toEqual([2, ""]);
  });

  test("a FIFO's reader gets every finding, and then the end", () => {
    const { read, stderr } = logTo("fifo", `mkfifo fifo; cat fifo >copy & ${TWICE}; wait`);
    expect([findingsIn(read("copy")), stderr]).toEqual([2, ""]);
  });

  test.each([
    ["/dev/fd/3", `${TWICE} 3</dev/null`, "descriptor 3 is not open for writing"],
    ["/dev/fd/99", TWICE, "descriptor 99 is not open for writing"],
    ["/dev/tty", `setsid -w ${TWICE}`, "no terminal"],
    ["fifo", `mkfifo fifo; ${TWICE}`, "nothing reads"],
    ["missing/log", TWICE, "ENOENT"],
    ["loop", `ln -s loop loop; ${TWICE}`, "ELOOP"],
    [".", TWICE, "EISDIR"],
  ])("%s draws a warning in `%s`, and stderr takes over", (path, line, reason) => {
    const { stderr } = logTo(path, line);
    expect(stderr).toMatch(new RegExp(`${UNWRITABLE}.*${reason}`));
    expect(findingsIn(stderr)).toBe(2);
  });

  test.each([
    ["/dev/full", TWICE],
    ["log", "$speaker start forbid-growth mistake mistake"],
    ["/dev/fd/3", `mkfifo fifo; exec 4<>fifo 3>fifo 4<&-; ${TWICE}`],
  ])("a write to %s that fails goes to stderr, with no signal", (path, line) => {
    expect(findingsIn(logTo(path, line).stderr)).toBe(2);
  });

  test("stderr at the limit on file size raises no signal", () => {
    expect(shell("$speaker start forbid-growth mistake 2>errors").lines).toEqual(["passed"]);
  });

  test("no descriptor stays open", () => {
    const [before, , after] = logTo("log", "$speaker start descriptors mistake descriptors").lines;
    expect(after).toBe(before);
  });
});

describe("the settings file", () => {
  const files = { "vk_layer_settings.txt": "vkpool_validation.debug_action = fail\n" };
  const hidden = "mkdir kept; mv vk_layer_settings.txt kept; file=kept/vk_layer_settings.txt";

  test.each([
    ["/dev/stdin", "<$file"],
    ["/dev/fd/3", "3<$file"],
    ["/dev/fd/3", "3<kept"],
    ["/dev/fd/3", "3< <(cat $file)"],
    ["/proc/self/cwd/kept", ""],
  ])("may be %s %s, for every instance", (path, redirection) => {
    const line = `${hidden}; VK_LAYER_SETTINGS_PATH=${path} $speaker start mistake start mistake ${redirection}`;
    expect(shell(line, {}, files).lines).toEqual(["refused", "refused"]);
  });

  test("draws a warning if it is a named pipe", () => {
    const { stderr } = shell(`mkfifo fifo; VK_LAYER_SETTINGS_PATH=fifo ${TWICE}`);
    expect(stderr).toContain("fifo cannot be read");
  });
});

describe("a rule file", () => {
  const rule = (body: string) => ({
    "house.ts": `import { ftruncateSync } from "node:fs";
      export default { name: "house", summary: "", help: "", vkCreateCommandPool() { ${body} } };`,
  });

  test.each([
    ["/dev/stdin", "<house.ts"],
    ["/dev/fd/3", "3<house.ts"],
    ["/dev/fd/3", "3< <(cat house.ts)"],
    ["/proc/self/cwd/house.ts", ""],
  ])("may be %s %s", (rules, redirection) => {
    const { stderr } = shell(`${TWICE} ${redirection}`, { rules }, rule('console.log("it ran");'));
    expect(stderr).toContain("it ran");
  });

  test.each([0, 2 ** 30])("cannot resize the channel to %d bytes", (size) => {
    const body = `try { ftruncateSync(3, ${size}); } catch (error) { console.log(error.code); }`;
    const { stderr } = shell(TWICE, { rules: "house.ts" }, rule(body));
    expect([findingsIn(stderr), stderr.includes("EPERM")]).toEqual([2, true]);
  });
});
