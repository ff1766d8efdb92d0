// The checker's end of the channel: layer/channel/checker_end.c, through koffi.
import { load, view } from "koffi";
import { Limit } from "./wire";

/** A program that the checker serves. */
export interface Client {
  readonly programId: number;
  /** The stem of its marks, or empty outside `vkpool run`. */
  readonly runMark: string;
}

export interface LogEnd {
  readonly log: ArrayBuffer;
  readonly bulk: ArrayBuffer;
  readonly reply: ArrayBuffer;
  /** Hands back the log before `tail`, and blocks until there is more. 0 once the program has ended. */
  readonly next: (tail: number, replied: boolean) => number;
}

export interface CheckerEnd extends LogEnd {
  /** Restarts the timeout. Cheap enough for every record. */
  readonly beat: () => void;
  readonly setTimeout: (milliseconds: number) => void;
  readonly programExited: () => boolean;
  /** Puts new memory behind the three areas, for another program. Returns the text of the offer. */
  readonly renew: () => string | undefined;
  readonly isAdoptedWithin: (milliseconds: number) => boolean;
  /** Returns the program that has taken the offer, if any. From then on no other can. */
  readonly endOffer: () => Client | undefined;
}

export function openCheckerEnd(libraryPath: string, first: Client): CheckerEnd {
  const library = load(libraryPath);
  const bind = (name: string, result: string, ...parameters: string[]): unknown =>
    library.func(`vkpool_checker_end_${name}`, result, parameters);
  const call = (name: string, result: string): unknown => (bind(name, result) as () => unknown)();
  const open = bind("open", "bool", "int", "bool") as (id: number, isInRun: boolean) => boolean;
  if (!open(first.programId, first.runMark !== ""))
    throw new Error("could not map the shared memory, or start a thread");
  // In the order of `Places`.
  const places = new BigUint64Array(6);
  (bind("places", "void", "void *") as (places: BigUint64Array) => void)(places);
  const [log, bulk, reply, ...words] = places;
  const [heartbeat, timeout, exiting] = words.map(
    (address) => new Uint32Array(view(address, Uint32Array.BYTES_PER_ELEMENT)),
  ) as [Uint32Array, Uint32Array, Uint32Array];
  return {
    log: view(log, Limit.LogBytes),
    bulk: view(bulk, Limit.RecordBytes),
    reply: view(reply, Limit.ReplyBytes),
    next: bind("next", "uint32_t", "uint32_t", "bool") as CheckerEnd["next"],
    beat() {
      heartbeat[0] = (heartbeat[0] ?? 0) + 1;
    },
    setTimeout: (milliseconds) => void Atomics.store(timeout, 0, milliseconds),
    programExited: () => Atomics.load(exiting, 0) !== 0,
    renew: () => (call("renew", "str") as string | null) ?? undefined,
    isAdoptedWithin: bind("is_adopted_within", "bool", "int") as CheckerEnd["isAdoptedWithin"],
    endOffer() {
      const programId = call("end_offer", "int") as number;
      return programId ? { programId, runMark: call("run_mark", "str") as string } : undefined;
    },
  };
}
