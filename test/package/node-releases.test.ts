// One build of the package under other releases of Node, and the bytecode that it ships.
import { cpSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { engines } from "../../package.json";
import { ROOT } from "../../scripts/paths";
import { OLDEST_NODE } from "../../src/checker/process/node-version";
import { ERROR_ID, MISTAKES, Sandbox } from "../cli/sandbox";
import { NODE_PATH } from "../faults/actor";
import { optionalDependencies } from "../node-releases/package.json";

const PACKAGE = join(process.env.VKPOOL_TEST_MANIFEST_DIR ?? join(ROOT, "manifest"), "..");
const RELEASES = Object.keys(optionalDependencies).filter((name) => name.includes(process.arch));

/** scripts/setup.sh installs them. */
const nodeOf = (release: string): string =>
  realpathSync(join(ROOT, "test/node-releases/node_modules", release, "bin/node"));

/** Says on stderr what became of the bytecode that V8 was given. */
const SPY = `const vm = require("vm");
vm.Script = class extends vm.Script {
  constructor(source, options) {
    super(source, options);
    if (options?.filename !== "checker.js") return;
    const fate = !options.cachedData ? "none" : this.cachedDataRejected ? "rejected" : "used";
    require("fs").writeSync(2, "bytecode: " + fate + "\\n");
  }
};`;

/** Validates a mistake with the checker under `node`. Returns all that the checker printed. */
function checkUnder(node: string, folder = PACKAGE, box = new Sandbox()): string {
  const spy = box.write("spy.js", SPY);
  const script = `#!/bin/sh\nexec '${node}' --require '${spy}' "$@" >'${box.path("said")}' 2>&1\n`;
  writeFileSync(box.path("node"), script, { mode: 0o755 });
  box.environment[NODE_PATH] = box.path("node");
  const run = [join(folder, "dist/cli.js"), "run", "--report=json=report.json"];
  expect(box.execute(process.execPath, [...run, MISTAKES, "error"]).status).toBe(1);
  expect(box.report()).toMatchObject({ problems: [], findings: [{ id: ERROR_ID }] });
  return box.read("said");
}

test("the oldest Node that the package accepts is among those tested", () => {
  expect(engines.node).toBe(`>=${OLDEST_NODE}`);
  expect(RELEASES[0]).toBe(`node-${process.arch}-${OLDEST_NODE}.0`);
});

describe.each(RELEASES)("under %s", (release) => {
  test("the checker takes no other Node's bytecode, and V8 complains of nothing", () => {
    const mayBeBuilder = release.endsWith(`-${process.versions.node}`);
    expect(checkUnder(nodeOf(release))).toMatch(
      mayBeBuilder ? /^bytecode: (none|used)\n$/ : /^bytecode: none\n$/,
    );
  });

  test("settings, a user's rules, every report format and the doctor work", () => {
    const box = new Sandbox({ VK_VKPOOL_VALIDATION_DUPLICATE_MESSAGE_LIMIT: "3", JITI_DEBUG: "1" });
    const vkpool = (...args: string[]) =>
      box.execute(nodeOf(release), [join(PACKAGE, "dist/cli.js"), ...args]);
    const rules = box.write(
      "rules.ts",
      `import { defineRule } from "vkpool";
      export default defineRule({
        name: "which-node",
        summary: "prints the version",
        help: "none",
        vkCreateCommandPool(): void {
          console.log(process.version);
        },
      });`,
    );
    const reports = ["json", "junit", "sarif", "html"].map((to) => `--report=${to}=report.${to}`);
    const { status, stderr } = vkpool("run", ...reports, "--rules", rules, MISTAKES, "error");
    expect(box.report()).toMatchObject({ problems: [], findings: [{ id: ERROR_ID }] });
    expect(stderr).toContain(`v${release.split("-")[2]}\n`);
    expect(stderr.match(/(?<=\[transpile\] .*\/)\w+\.\w+ /g)).toEqual(["rules.ts "]);
    expect(stderr).not.toMatch(/^\(node:\d+\)/m);
    expect(status).toBe(1);
    expect(vkpool("doctor")).toMatchObject({ status: 0, stderr: "" });
  });
});

describe("the bytecode", () => {
  function checkAfterChanging(file: string, change: (content: Buffer) => Buffer | string): string {
    const box = new Sandbox();
    for (const name of ["dist", "manifest"])
      cpSync(join(PACKAGE, name), box.path(`copy/${name}`), { recursive: true });
    symlinkSync(join(ROOT, "node_modules"), box.path("copy/node_modules"));
    box.write(`copy/dist/${file}`, change(readFileSync(join(PACKAGE, "dist", file))));
    return checkUnder(process.execPath, box.path("copy"), box);
  }

  test("is used by the Node that made it, wherever the package lies", () => {
    expect(checkAfterChanging("checker.js", (same) => same)).toBe("bytecode: used\n");
  });

  test("is not used by another build of the same release", () => {
    const box = new Sandbox();
    const other = Buffer.concat([readFileSync(process.execPath), Buffer.from("patched")]);
    writeFileSync(box.path("other-node"), other, { mode: 0o755 });
    const { node_shared: isStub } = process.config.variables as { node_shared?: boolean };
    // A stub's V8 is in a library, which is still the same.
    const fate = isStub ? "used" : "none";
    expect(checkUnder(box.path("other-node"), PACKAGE, box)).toBe(`bytecode: ${fate}\n`);
  });

  test("is not used for another bundle of the same length", () => {
    const edit = (bundle: Buffer) => bundle.toString().replace("names no", "NAMES NO");
    expect(checkAfterChanging("checker.js", edit)).toBe("bytecode: none\n");
  });

  test.each([0, 0.1, 0.9])("does no harm if cut to %d of its length", (share) => {
    const cut = (cache: Buffer) => cache.subarray(0, cache.length * share);
    expect(checkAfterChanging("checker.js.cache", cut)).toMatch(/^bytecode: (none|rejected)\n$/);
  });
});
