// The checker's end of the channel: layer/port/port.c, through koffi.
import { load, view as viewMemory } from "koffi";
import { Limit } from "./wire";

export interface Port {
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

export function openPort(libraryPath: string, programId: number): Port {
  const library = load(libraryPath);
  const open = library.func("vkpool_port_open", "bool", ["int"]) as (id: number) => boolean;
  if (!open(programId)) throw new Error("could not map the shared memory, or start a thread");
  const view = (name: string, size: number): ArrayBuffer =>
    viewMemory(library.func(name, "void *", [])(), size);
  return {
    log: view("vkpool_port_log", Limit.LogBytes),
    bulk: view("vkpool_port_bulk", Limit.RecordBytes),
    reply: view("vkpool_port_reply", Limit.ReplyBytes),
    next: library.func("vkpool_port_next", "uint32_t", ["uint32_t", "bool"]) as Port["next"],
    beat: library.func("vkpool_port_beat", "void", []) as Port["beat"],
    setTimeout: library.func("vkpool_port_set_timeout", "void", ["uint32_t"]) as Port["setTimeout"],
    programExited: library.func("vkpool_port_program_exited", "bool", []) as Port["programExited"],
  };
}
