import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { compile, filesIn } from "../../scripts/compile";
import { BUILD, ROOT } from "../../scripts/paths";
import { layerEnvironment, testDriver } from "../harness/programs";

export const SOURCES = join(__dirname, "programs");
const headers = [...filesIn(SOURCES, ".h"), join(ROOT, "test/driver/control.h")];

export function buildProgram(source, name, flags = ["-g"]) {
  return compile({
    output: join(BUILD, "test/findings", name),
    sources: [join(SOURCES, source), join(SOURCES, "app.c")],
    headers,
    flags: [
      ...flags,
      `-I${ROOT}/test/driver`,
      "-Wno-unused-parameter",
      "-rdynamic",
      "-lvulkan",
      "-ldl",
    ],
  });
}

export function buildRenderer() {
  return compile({
    compiler: "c++",
    output: join(BUILD, "test/findings/librenderer.so"),
    sources: [join(SOURCES, "renderer.cpp")],
    headers,
    flags: ["-std=c++17", "-g", "-shared", "-fPIC", "-lvulkan"],
  });
}

export const buildExceptions = () =>
  compile({
    compiler: "c++",
    output: join(BUILD, "test/findings/libexceptions.so"),
    sources: [join(SOURCES, "exceptions.cpp")],
    flags: ["-std=c++17", "-shared", "-fPIC"],
  });

/** Runs on the test driver, from the folder of the sources, so that findings name them briefly. */
export function run(program, args = [], environment = {}) {
  const env = layerEnvironment(testDriver(), environment);
  const result = spawnSync(program, args, {
    env,
    cwd: SOURCES,
    encoding: "utf8",
    timeout: 120_000,
  });
  expect(result.status).toBe(0);
  return result;
}

/** `file:line` of the first line with that comment, from the definition of `inFunction` on. */
export function marked(file, comment, inFunction = "") {
  const lines = readFileSync(join(SOURCES, file), "utf8").split("\n");
  const start = lines.findIndex((line) => line.includes(`${inFunction}(`));
  return `${file}:${lines.findIndex((line, index) => index >= start && line.endsWith(`// ${comment}`)) + 1}`;
}
