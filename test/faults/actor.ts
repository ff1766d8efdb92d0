// Runs the actor (see programs/actor.h), alone or under `vkpool run`, and steers it from a test.
import { spawn, type ChildProcessWithoutNullStreams } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { compile } from "../../scripts/compile";
import { BUILD, ROOT } from "../../scripts/paths";
import type { Report } from "../../src/findings/report";
import { layerEnvironment, testDriver } from "../harness/programs";
import { processesWith, readProcessFile, until } from "./processes";

/** What the step `mistakes` draws. */
export const MISTAKE = "VUID-vkCreateCommandPool-queueFamilyIndex-01937";
/** What each of the eight `threads` draws once in 1000 rounds. */
export const THREAD_MISTAKE = "VUID-vkEndCommandBuffer-commandBuffer-00059";
export const NODE_PATH = "VK_VKPOOL_VALIDATION_NODE_PATH";
export const TIMEOUT = "VK_VKPOOL_VALIDATION_CHECKER_TIMEOUT_MS";

const HANG_GUARD_MS = 150_000;
const source = (name: string): string => join(__dirname, "programs", name);

export const buildActor = (name = "actor", flags: string[] = [], extra: string[] = []): string =>
  compile({
    output: join(BUILD, "test", name),
    sources: ["main.c", "calls.c", "load.c", "process.c", "forks.c", "stale.c", ...extra].map(
      source,
    ),
    headers: [source("actor.h"), join(ROOT, "test/driver/newer_vulkan.h")],
    flags: ["-g", "-Werror", ...flags, "-lvulkan", "-ldl"],
  });

let scratch: string | undefined;
const started: Actor[] = [];

export function newFolder(): string {
  scratch ??= mkdtempSync(join(tmpdir(), "vkpool-faults-"));
  return mkdtempSync(join(scratch, "case-"));
}

afterAll(() => {
  for (const actor of started) actor.killAll();
  if (scratch) rmSync(scratch, { recursive: true, force: true });
});

/** Writes an executable file into a folder of its own. */
export function writeScript(name: string, text: string): string {
  const path = join(newFolder(), name);
  writeFileSync(path, text, { mode: 0o755 });
  return path;
}

/** Variables that start the checker through a shell script, in which `$node` is the real Node. */
export const nodeWrapper = (script: string): NodeJS.ProcessEnv => ({
  [NODE_PATH]: writeScript("node", `#!/bin/sh\nnode='${process.execPath}'\n${script}\n`),
});

export interface Options {
  environment?: NodeJS.ProcessEnv;
  /** Defaults to the actor. */
  program?: string;
  /** Without `vkpool run`. */
  alone?: boolean;
  /** For `vkpool run`. */
  flags?: string[];
}

export interface Ending {
  /** The exit status, or the signal. */
  exit: number | string;
  /** Without what the step `pause` prints. */
  stdout: string;
  stderr: string;
  /** The lines in which the shim says that it gave up. */
  notices: string[];
}

export class Actor {
  /** The working directory. Being in TMPDIR, it also marks every process of this test. */
  readonly folder = newFolder();
  /** The program's id, known from its first pause on. */
  pid = 0;
  readonly child: ChildProcessWithoutNullStreams;
  private readonly temporary = join(this.folder, "tmp");
  private readonly closed: Promise<unknown>;
  private stdout = "";
  private stderr = "";
  private pauses = 0;

  constructor(
    steps: string,
    { environment, program = buildActor(), alone, flags = [] }: Options = {},
  ) {
    mkdirSync(this.temporary);
    const { LD_PRELOAD, ...env } = layerEnvironment(testDriver(), {
      TMPDIR: this.temporary,
      ...environment,
    });
    const cli = resolve(this.folder, env.VK_ADD_LAYER_PATH ?? "", "../dist/cli.js");
    const [file = "", ...args] = [
      ...(alone
        ? []
        : [process.execPath, cli, "run", "--report", "json=report.json", ...flags, "--"]),
      // A sanitizer's runtime is for the program, not for `vkpool run`.
      ...(LD_PRELOAD ? ["/usr/bin/env", `LD_PRELOAD=${LD_PRELOAD}`] : []),
      program,
      ...steps.split(" "),
    ];
    this.child = spawn(file, args, { env, cwd: this.folder, detached: true });
    this.child.stdout.on("data", (data) => (this.stdout += data));
    this.child.stderr.on("data", (data) => (this.stderr += data));
    const guard = setTimeout(() => this.killAll(), HANG_GUARD_MS);
    this.closed = once(this.child, "close").finally(() => clearTimeout(guard));
    started.push(this);
  }

  /** Waits for the next step `pause`. */
  async paused(): Promise<void> {
    const index = this.pauses++;
    const pause = () => [...this.stdout.matchAll(/^paused (\d+)\n/gm)][index];
    const reached = new Promise<void>((done) => {
      const check = () => (pause() ? done() : void this.child.stdout.once("data", check));
      check();
    });
    await Promise.race([reached, this.closed]);
    this.pid = Number(pause()?.[1]);
    if (!this.pid) throw new Error(`the program ended instead of pausing:\n${this.stderr}`);
  }

  resume(): void {
    this.child.stdin.write("\n");
  }

  processes(): number[] {
    return processesWith(`TMPDIR=${this.temporary}`);
  }

  checkers(): number[] {
    return this.processes().filter((pid) =>
      readProcessFile(pid, "cmdline").includes("start-checker.js"),
    );
  }

  checker(): number {
    const [only, ...others] = this.checkers();
    if (only === undefined || others.length > 0)
      throw new Error(`there is not exactly one checker:\n${this.stderr}`);
    return only;
  }

  /** Waits for the end, and throws if a process or a temporary file is left. */
  async end(): Promise<Ending> {
    await this.closed;
    await until("no process is left", () => this.processes().length === 0);
    expect(readdirSync(this.temporary)).toEqual([]);
    return {
      exit: this.child.signalCode ?? this.child.exitCode ?? "unknown",
      stdout: this.stdout.replace(/^paused \d+\n/gm, ""),
      stderr: this.stderr,
      notices: this.stderr.match(/^vkpool: (stopped|not) validating: .*/gm) ?? [],
    };
  }

  report(): Report {
    return JSON.parse(readFileSync(join(this.folder, "report.json"), "utf8"));
  }

  /** How often the report counts each id. */
  counts(): Record<string, number> {
    const counts: Record<string, number> = {};
    for (const { id, count } of this.report().findings) counts[id] = (counts[id] ?? 0) + count;
    return counts;
  }

  killAll(): void {
    for (const pid of this.processes()) {
      try {
        process.kill(pid, "SIGKILL");
      } catch {
        // It has just ended.
      }
    }
  }
}

/** Expects the program to succeed and to be validated to its end, with exactly these findings. */
export async function expectValidated(actor: Actor, counts: Record<string, number>): Promise<void> {
  const { stdout, stderr, notices } = await actor.end();
  const { problems, runs } = actor.report();
  expect(stderr).not.toContain("actor: failed");
  expect({ stdout, notices, problems, status: runs[0]?.status, counts: actor.counts() }).toEqual({
    stdout: "",
    notices: [],
    problems: [],
    status: 0,
    counts,
  });
}

/** Expects the program to succeed, the shim to say `notice` once, and the run to fail. */
export async function expectGivenUp(actor: Actor, notice: RegExp): Promise<void> {
  const { exit, stdout, notices } = await actor.end();
  const { problems, runs } = actor.report();
  expect({ exit, stdout, notices, status: runs[0]?.status, problems: problems.length }).toEqual({
    exit: 2,
    stdout: "",
    notices: [expect.stringMatching(notice)],
    status: 0,
    problems: 1,
  });
}

/** Variables that load a rule which runs `body` for each pool of the step `threads`. */
export const ruleForThreads = (body: string): NodeJS.ProcessEnv => ({
  VK_VKPOOL_VALIDATION_RULES: writeScript(
    "rule.ts",
    `import { writeFileSync } from "node:fs";
    import { defineRule } from "vkpool";
    export default defineRule({
      name: "troublesome",
      summary: "gets the checker into trouble",
      help: "none",
      vkCreateCommandPool({ createInfo }) {
        if (createInfo.flags === 0) return;
        writeFileSync(process.env.TMPDIR + "/../rule-entered", "");
        ${body}
      },
    });`,
  ),
});
