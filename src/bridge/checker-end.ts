// The checker's end of the channel: layer/channel/checker_end.c, through koffi.
import { load, view as viewMemory } from "koffi";
import { Limit } from "./wire";

export interface CheckerEnd {
  readonly log: ArrayBuffer;
  readonly bulk: ArrayBuffer;
  readonly reply: ArrayBuffer;
  /** Hands back the log before `tail`, and blocks until there is more. 0 once the program has ended. */
  readonly next: (tail: number, replied: boolean) => number;
  /** Restarts the shim's timeout, before work that may be slow. */
  readonly beat: () => void;
  readonly setTimeout: (milliseconds: number) => void;
  readonly programExited: () => boolean;
}

export function openCheckerEnd(libraryPath: string, programId: number): CheckerEnd {
  const library = load(libraryPath);
  const open = library.func("vkpool_checker_end_open", "bool", ["int"]) as (id: number) => boolean;
  if (!open(programId)) throw new Error("could not map the shared memory, or start a thread");
  const view = (name: string, size: number): ArrayBuffer =>
    viewMemory(library.func(name, "void *", [])(), size);
  return {
    log: view("vkpool_checker_end_log", Limit.LogBytes),
    bulk: view("vkpool_checker_end_bulk", Limit.RecordBytes),
    reply: view("vkpool_checker_end_reply", Limit.ReplyBytes),
    next: library.func("vkpool_checker_end_next", "uint32_t", [
      "uint32_t",
      "bool",
    ]) as CheckerEnd["next"],
    beat: library.func("vkpool_checker_end_beat", "void", []) as CheckerEnd["beat"],
    setTimeout: library.func("vkpool_checker_end_set_timeout", "void", [
      "uint32_t",
    ]) as CheckerEnd["setTimeout"],
    programExited: library.func(
      "vkpool_checker_end_program_exited",
      "bool",
      [],
    ) as CheckerEnd["programExited"],
  };
}
