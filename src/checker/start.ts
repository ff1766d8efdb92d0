// What the shim runs. It is built for very old versions of Node, so that it can name one as too old.
// Arguments: the wire id, the program's process id, and the stem of its run marks.
import { writeFileSync, writeSync } from "fs";
import { join } from "path";
import { loadCached } from "./code-cache";
import type * as checker from "./main";
import { OLDEST_NODE, isSupportedNode } from "./node-version";

/** Set by the build. */
declare const WIRE_ID: string;

const SHARED_MEMORY_DESCRIPTOR = 3;
/** Leaves the last byte of `Shared.failure` zero. */
const FAILURE_BYTES = 1023;

const [wireId = "", programId = "", runMark = ""] = process.argv.slice(2);

/** The shim prints the reason once it notices that the checker is gone. */
function fail(reason: string): never {
  const text = Buffer.from(reason.replace(/\s+/g, " "));
  try {
    writeSync(SHARED_MEMORY_DESCRIPTOR, text, 0, Math.min(text.length, FAILURE_BYTES), 0);
    if (runMark !== "") writeFileSync(`${runMark}.failed`, text, { mode: 0o600 });
  } finally {
    process.exit(1);
  }
}

function crash(error: unknown): never {
  return fail(
    `the checker failed: ${error instanceof Error ? (error.stack ?? "").split("\n", 2).join("") : String(error)}`,
  );
}

if (!isSupportedNode(process.versions.node)) {
  fail(
    `${process.execPath} is Node ${process.versions.node}, but vkpool needs Node ${OLDEST_NODE} or later`,
  );
}
if (wireId !== WIRE_ID)
  fail(
    `the layer (build ${wireId}) and the checker (build ${WIRE_ID}) do not match; reinstall vkpool`,
  );

process.on("uncaughtException", crash);
// Unless it is handled, this signal makes Node listen for a debugger on a TCP port.
process.on("SIGUSR1", () => undefined);
const { main } = loadCached(join(__dirname, "checker.js"), require) as typeof checker;
main({ programId: Number(programId), runMark, directory: __dirname }).then(
  () => process.exit(0),
  crash,
);
