// A folder that is home, working directory and TMPDIR to the built CLI and the programs it runs.
import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import { mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { compile } from "../../scripts/compile";
import { BUILD, DIST } from "../../scripts/paths";
import { reportSchema, type Report } from "../../src/findings/report";
import { CHECKER_COVERAGE, COMMAND_COVERAGE } from "../harness/coverage";
import { lavapipe } from "../harness/programs";
import { scratchFolder } from "./scratch";

export const CLI = join(DIST, "cli.js");
export const SOURCE = join(__dirname, "programs/mistakes.c");
export const ERROR_ID = "VUID-vkEndCommandBuffer-commandBuffer-00059";

export function buildMistakes(source: string, output: string): string {
  return compile({ output, sources: [source], flags: ["-g", "-Wno-unused-parameter", "-lvulkan"] });
}

export const MISTAKES = buildMistakes(SOURCE, join(BUILD, "test/mistakes"));

/** A word for the program, which then sends its own checker a signal. */
export const signalChecker = (signal: string): string =>
  `shell=kill -${signal} $(cat "$VKPOOL_RUN_DIRECTORY"/*.checker)`;

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export class Sandbox {
  readonly folder = scratchFolder();
  readonly environment: NodeJS.ProcessEnv;

  constructor(extra: NodeJS.ProcessEnv = {}) {
    mkdirSync(this.path("tmp"));
    this.environment = {
      PATH: process.env.PATH,
      HOME: this.folder,
      TMPDIR: this.path("tmp"),
      XDG_RUNTIME_DIR: this.folder,
      NODEVICE_SELECT: "1",
      VK_ICD_FILENAMES: lavapipe(),
      ...extra,
    };
  }

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Buffer): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  read(name: string): string {
    return readFileSync(this.path(name), "utf8");
  }

  report(name = "report.json"): Report {
    return reportSchema.parse(JSON.parse(this.read(name)));
  }

  leftovers(): string[] {
    return readdirSync(this.path("tmp"));
  }

  execute(program: string, args: string[], input?: string, env = this.environment): Result {
    const options = { cwd: this.folder, env, input, timeout: 120_000 };
    return spawnSync(program, args, { ...options, encoding: "utf8" });
  }

  vkpool(...args: string[]): Result {
    // The doctor reports on the Node that it is given.
    const env = { ...(args[0] === "run" && CHECKER_COVERAGE), ...this.environment };
    return this.execute(process.execPath, [...COMMAND_COVERAGE, CLI, ...args], undefined, env);
  }

  /** `vkpool run`, with a JSON report. */
  run(command: string[], ...options: string[]): Result {
    return this.vkpool("run", "--report", "json=report.json", ...options, "--", ...command);
  }

  /** Resolves once the program says that it has paused. */
  startUntilPaused(program: string, args: string[]): Promise<ChildProcess> {
    const child = spawn(program, args, { cwd: this.folder, env: this.environment, detached: true });
    return new Promise((resolve, reject) => {
      child.stdout.on("data", (data) => String(data).includes("paused") && resolve(child));
      child.stderr.resume();
      child.on("exit", (status) => reject(new Error(`${program} ended early, with ${status}`)));
    });
  }
}
