// The program's streams may be full non-blocking pipes, and its timers may interrupt the wait.
import { join } from "node:path";
import { DIST } from "../../scripts/paths";
import { findingsIn, mistakes, shell } from "./speaker";

const clogged = (descriptor: number, words: string): string =>
  `$speaker start mistake clog=${descriptor} read-late ${words} unclog`;

test.each([
  ["stderr", 2, "", "stderr"],
  ["stdout", 1, "", "stdout"],
  ["/dev/stderr", 2, "", "stderr"],
  ["/dev/fd/3", 3, "3>&1 >/dev/null", "stdout"],
] as const)("a late reader of %s gets every finding", (path, descriptor, redirection, stream) => {
  const result = shell(`${clogged(descriptor, mistakes(8))} ${redirection}`, {
    log_filename: path,
  });
  expect(findingsIn(result[stream])).toBe(9);
});

test("a text larger than the pipe arrives whole", () => {
  const rule = `export default { name: "house", summary: "", help: "",
    vkCreateCommandPool() { console.log("x".repeat(20000)); } };`;
  const { stderr } = shell(clogged(2, "mistake"), { rules: "house.ts" }, { "house.ts": rule });
  expect(stderr.match(/^x{20000}$/gm)).toHaveLength(2);
});

test("a late reader hears that validation has stopped", () => {
  const rule = `let pools = 0; export default { name: "house", summary: "", help: "",
    vkCreateCommandPool() { if (++pools === 2) process.exit(0); } };`;
  const { stderr } = shell(clogged(2, "mistake"), { rules: "house.ts" }, { "house.ts": rule });
  expect(stderr).toContain("vkpool: stopped validating");
});

test("a pipe that nobody reads does not hold the program for ever", () => {
  const { lines } = shell(`$speaker start clog=2 ${mistakes(25)}`, { enable_message_limit: "off" });
  expect(lines).toHaveLength(25);
});

test("a late reader gets the summary of `vkpool run`", () => {
  const run = `node "${join(DIST, "cli.js")}" run --fail-on never`;
  const fill = `perl -MFcntl -e 'fcntl(STDERR, F_SETFL, O_NONBLOCK); 1 while syswrite(STDERR, "\\n")'`;
  const command = `bash -c '$speaker start mistake; eval "$0"; touch ended' "$(cat fill)"`;
  const reader = "until [ -e ended ]; do sleep 0.1; done; sleep 1; cat";
  const line = `env -u VK_INSTANCE_LAYERS ${run} -- ${command} 2>&1 | { ${reader}; }`;
  expect(shell(line, {}, { fill }).stdout).toContain("1 error");
});
