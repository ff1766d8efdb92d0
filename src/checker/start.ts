// What the shim runs. It is built for very old versions of Node, so that it can name one as too old.
// Arguments: the build id, the program's process id, the stem of its run marks, and that of offers.
import { writeFileSync } from "fs";
import { join } from "path";
import type * as pdbProcess from "../symbols/windows/pdb-process";
import { leaveLastWords } from "../system/last-words";
import { PDB_READER_FLAG } from "../system/package-files";
import { loadCached } from "./process/code-cache";
import type * as checker from "./main";
import { OLDEST_NODE, isSupportedNode } from "./process/node-version";

/** Set by the build. */
declare const BUILD_ID: string;

if (process.argv[2] === PDB_READER_FLAG) {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a very old Node cannot load it
  (require("../symbols/windows/pdb-process") as typeof pdbProcess).answerPdbQuestion();
  process.exit(0);
}

const [buildId = "", programId = "", firstMark = "", offers = ""] = process.argv.slice(2);
const launch: checker.Launch = {
  client: { programId: Number(programId), runMark: firstMark },
  offers,
  directory: __dirname,
};

function hasEnded(id: number): boolean {
  try {
    return !process.kill(id, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}

/** The shim prints the reason once it notices that the checker is gone. */
function fail(reason: string): never {
  const { runMark } = launch.client;
  const text = Buffer.from(reason.replace(/\s+/g, " "));
  try {
    if (!hasEnded(launch.client.programId)) leaveLastWords(text);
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
if (buildId !== BUILD_ID)
  fail(
    `the layer (build ${buildId}) and the checker (build ${BUILD_ID}) do not match; reinstall vkpool`,
  );

// It had nothing to ask, and outside a run nobody wants to know more.
if (firstMark === "" && hasEnded(launch.client.programId)) process.exit(0);

process.on("uncaughtException", crash);
// Unless it is handled, this signal makes Node listen for a debugger on a TCP port.
process.on("SIGUSR1", () => undefined);
const { main } = loadCached(join(__dirname, "checker.js"), require) as typeof checker;
main(launch).then(() => process.exit(0), crash);
