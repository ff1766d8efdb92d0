// Making the log ready. The shim writes it, since only the program has its descriptors and terminal.
import {
  accessSync,
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  lstatSync,
  openSync,
  readFileSync,
  readdirSync,
  type Stats,
} from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { followAsProgram, isSameFile, statOf } from "../../settings/program-paths";
import { IS_WINDOWS } from "../../system/paths";
import { emptyUnlessInUse } from "../../system/windows/files";

export type Log =
  | "stderr"
  | "stdout"
  /** `descriptor` is the one of the program's that leads to the same file, if any. */
  | { readonly path: string; readonly descriptor?: number | undefined };

const { O_CREAT, O_NONBLOCK, O_WRONLY, S_IWUSR, W_OK } = constants;
/** The device number of /dev/tty. */
const CONTROLLING_TERMINAL = 0x500;
const READER_POLL_MILLISECONDS = 20;

const heldPipes = new Set<string>();
/** By program, since a checker may serve several. */
const preparedFiles = new Set<string>();
const identityOf = ({ dev, ino }: Stats): string => `${dev}:${ino}`;
const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

const isForWriting = (link: string): boolean =>
  ((lstatSync(link, { throwIfNoEntry: false })?.mode ?? 0) & S_IWUSR) !== 0;

function checkDescriptor(link: string, descriptor: number): void {
  try {
    if (isForWriting(link)) return;
  } catch (error) {
    // A program can hide its descriptors from other processes.
    if (codeOf(error) === "EACCES") return;
  }
  throw new Error(`the program's descriptor ${descriptor} is not open for writing`);
}

function checkDevice(path: string, device: Stats, programId: number): void {
  accessSync(path, W_OK);
  if (device.rdev !== CONTROLLING_TERMINAL) return;
  const status = readFileSync(`/proc/${programId}/stat`, "utf8");
  const [, , , , terminal] = status.slice(status.lastIndexOf(")") + 2).split(" ");
  if (terminal === "0") throw new Error("the program has no terminal");
}

/** Never closes it, or the reader would see the end of the log after the first finding. */
async function holdPipe(path: string, pipe: Stats, patience: number): Promise<void> {
  for (let waited = 0; !heldPipes.has(identityOf(pipe)); waited += READER_POLL_MILLISECONDS) {
    try {
      openSync(path, O_WRONLY | O_NONBLOCK);
      heldPipes.add(identityOf(pipe));
    } catch (error) {
      if (codeOf(error) !== "ENXIO") throw error;
      if (waited >= patience) throw new Error(`nothing reads ${path}`, { cause: error });
      await sleep(READER_POLL_MILLISECONDS);
    }
  }
}

/** Then its reader waits for this process to end. */
export const holdsPipe = (): boolean => heldPipes.size > 0;

/** The descriptors through which the program writes to the file, unless it hides them. */
function writersOf(file: Stats, programId: number): number[] | undefined {
  const folder = `/proc/${programId}/fd`;
  const writes = (link: string): boolean => isForWriting(link) && isSameFile(file, statOf(link));
  try {
    return readdirSync(folder)
      .filter((name) => writes(`${folder}/${name}`))
      .map(Number);
  } catch {
    return undefined;
  }
}

/** Empties it once, not for each instance, so that a test suite's log is whole. */
function prepareFile(path: string, programId: number): Log {
  const opened = openSync(path, O_WRONLY | O_CREAT | O_NONBLOCK, 0o644);
  try {
    const file = fstatSync(opened);
    const writers = writersOf(file, programId);
    const identity = `${programId} ${identityOf(file)}`;
    if (!preparedFiles.has(identity) && writers?.length === 0) ftruncateSync(opened);
    preparedFiles.add(identity);
    return { path, descriptor: writers?.[0] };
  } finally {
    closeSync(opened);
  }
}

/** Throws if the log cannot be written. `patience` is the milliseconds that a FIFO's reader may be late. */
export async function prepareLog(name: string, programId: number, patience: number): Promise<Log> {
  if (name === "stderr" || name === "stdout") return name;
  if (IS_WINDOWS) {
    if (!preparedFiles.has(name)) emptyUnlessInUse(name);
    preparedFiles.add(name);
    return { path: name };
  }
  const { path, descriptor } = followAsProgram(name, programId);
  const stats = statOf(path);
  if (descriptor !== undefined) checkDescriptor(path, descriptor);
  else if (stats?.isCharacterDevice()) checkDevice(path, stats, programId);
  else if (stats?.isFIFO()) await holdPipe(path, stats, patience);
  else return prepareFile(path, programId);
  return { path: descriptor === undefined ? path : name, descriptor };
}
