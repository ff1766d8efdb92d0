// Builds the project in `project/` with CMake, as a team would: each build in a checkout of its own.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { BUILD } from "../../scripts/paths";
import type { Result, Sandbox } from "../cli/sandbox";

const SOURCES = join(__dirname, "project");

export class Project {
  readonly root: string;
  private isBuilt = false;

  /** Every line of the checkout stands `shift` lines lower than in `project/`. */
  constructor(
    readonly name: string,
    private readonly shift: number,
  ) {
    this.root = join(BUILD, "test/team", name.replaceAll(" ", "").replaceAll("+", "x"));
  }

  get tests(): string {
    this.build();
    return join(this.root, "build/engine_tests");
  }

  /** `engine.cpp:LINE` of the line that ends in that comment. */
  line(comment: string): string {
    const lines = readFileSync(join(SOURCES, "engine.cpp"), "utf8").split("\n");
    return `engine.cpp:${lines.findIndex((line) => line.endsWith(`// ${comment}`)) + 1 + this.shift}`;
  }

  /** `vkpool run` of the tests that match, under ctest. */
  ctest(box: Sandbox, pattern: string, ...options: string[]): Result {
    this.build();
    const command = ["ctest", "--test-dir", join(this.root, "build"), "-j2", "-R", pattern];
    return box.run(command, `--source-root=${this.root}`, ...options);
  }

  private build(): void {
    if (this.isBuilt) return;
    mkdirSync(this.root, { recursive: true });
    for (const name of readdirSync(SOURCES)) {
      const text = "\n".repeat(this.shift) + readFileSync(join(SOURCES, name), "utf8");
      const path = join(this.root, name);
      if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
    }
    const [compiler, ...flags] = this.name.split(" ");
    const cmake = (...args: string[]) => execFileSync("cmake", args, { cwd: this.root });
    cmake("-Bbuild", `-DCMAKE_CXX_COMPILER=${compiler}`, `-DCMAKE_CXX_FLAGS=-g ${flags.join(" ")}`);
    cmake("--build", "build", "-j2");
    this.isBuilt = true;
  }
}

export const PROJECTS = [
  "g++ -O0",
  "g++ -O2",
  "clang++ -O0",
  "clang++ -O2",
  "g++ -O2 -gsplit-dwarf",
].map((name, index) => new Project(name, 7 * index));
