// What Windows tells about processes and threads.
import { call, koffi } from "./api";

const SYNCHRONIZE = 0x100000;
const PROCESS_TERMINATE = 1;
const PROCESS_QUERY_LIMITED_INFORMATION = 0x1000;
const THREAD_QUERY_LIMITED_INFORMATION = 0x800;
const WAIT_TIMEOUT = 258;
/** From 1601, where Windows counts from, to 1970. */
const EPOCH_MILLISECONDS = 11_644_473_600_000;

function using<Result>(handle: number, use: (handle: number) => Result): Result | undefined {
  if (handle === 0) return undefined;
  try {
    return use(handle);
  } finally {
    call("kernel32", "int CloseHandle(intptr_t)", handle);
  }
}

const openProcess = (access: number, id: number): number =>
  call("kernel32", "intptr_t OpenProcess(uint32_t, int, uint32_t)", access, 0, id);

export function isRunning(id: number): boolean {
  const wait = (handle: number): number =>
    call("kernel32", "uint32_t WaitForSingleObject(intptr_t, uint32_t)", handle, 0);
  return using(openProcess(SYNCHRONIZE, id), wait) === WAIT_TIMEOUT;
}

/** Ids are reused quickly, so a process that started after `time` is another one, and is spared. */
export function killIfStartedBy(id: number, time: number): void {
  using(openProcess(PROCESS_TERMINATE | PROCESS_QUERY_LIMITED_INFORMATION, id), (handle) => {
    const [started, unused] = [Buffer.alloc(8), Buffer.alloc(8)];
    const times = "int GetProcessTimes(intptr_t, void *, void *, void *, void *)";
    if (!call("kernel32", times, handle, started, unused, unused, unused)) return;
    if (Number(started.readBigUInt64LE() / 10_000n) - EPOCH_MILLISECONDS <= time)
      call("kernel32", "int TerminateProcess(intptr_t, uint32_t)", handle, 1);
  });
}

export function threadName(processId: number, id: number): string | undefined {
  const open = "intptr_t OpenThread(uint32_t, int, uint32_t)";
  return using(call("kernel32", open, THREAD_QUERY_LIMITED_INFORMATION, 0, id), (thread) => {
    if (call("kernel32", "uint32_t GetProcessIdOfThread(intptr_t)", thread) !== processId) return;
    const text = [null];
    if (call("kernelbase", "int GetThreadDescription(intptr_t, _Out_ void **)", thread, text) < 0)
      return;
    const name = koffi().decode(text[0], "char16_t", -1) as string;
    call("kernel32", "void *LocalFree(void *)", text[0]);
    return name;
  });
}

/** Then Vulkan's loader ignores the variables that name layers' folders, and this user's registry. */
export const isElevated = (): boolean => call("shell32", "int IsUserAnAdmin()") !== 0;

/** Set by the shim. Read now, since users' rules get the program's variables instead. */
const PROGRAM_LINE = process.env.VKPOOL_COMMAND_LINE ?? "";

export const programsCommandLine = (): string[] => wordsOf(PROGRAM_LINE);

/** As C libraries part a command line. */
function wordsOf(line: string): string[] {
  const words = line.match(/(?:\\\\|\\"|"(?:\\\\|\\"|[^"])*"?|[^\s"])+/g) ?? [];
  const unescape = (_: string, backslashes: string): string =>
    backslashes.slice(0, backslashes.length >> 1) + (backslashes.length % 2 ? '"' : "");
  return words.map((word) => word.replace(/(\\*)"/g, unescape));
}
