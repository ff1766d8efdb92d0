import { join } from "node:path";
import * as ts from "typescript";
import { ROOT } from "../../scripts/paths";

const PRECONDITIONS = {
  "a fact": "({ buffer }) => buffer.level === 'primary'",
  "a name": "({ buffer }) => buffer.name === 'x'",
  "a history": "({ buffer }) => buffer.history.length > 3",
  "a state that ends with a wait": "({ buffer }) => buffer.state === 'pending'",
  "the size of a pool": "({ buffer }) => buffer.pool.buffers.size > 3",
  "a count of the device": "({ device }) => device.submitCount > 3",
  "a call's site": "({ site }) => site.number > 3",
  "the usage of a buffer that may be invalid": "({ buffer }) => (buffer.usage & 1) > 0",
};

test("a precondition that reads what no state id holds is a type error", () => {
  const path = join(ROOT, "rules/trial.ts");
  const lines = Object.values(PRECONDITIONS).map(
    (precondition) =>
      `defineRule({ name: "", summary: "", help: "", when: { vkEndCommandBuffer: ${precondition} } });`,
  );
  const source = [...lines, 'import { defineRule } from "../src";'].join("\n");
  const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = { ...ts.createCompilerHost(options) };
  const read = host.getSourceFile;
  host.getSourceFile = (name, version) =>
    name === path ? ts.createSourceFile(name, source, version) : read(name, version);
  const program = ts.createProgram([path], options, host);
  const file = program.getSourceFile(path);
  const rejected = program
    .getSemanticDiagnostics(file)
    .map(({ start }) => Object.keys(PRECONDITIONS)[file.getLineAndCharacterOfPosition(start).line]);
  expect([...new Set(rejected)]).toEqual(Object.keys(PRECONDITIONS).slice(1));
});
