// The parts of which a random program writes its lines.
import { repeat } from "../../harness/script";
import type { Point, Work } from "./gpu";
import { BINARIES, FENCES, POOLS, QUEUES, TIMELINES } from "./moves";
import { isMistake } from "./variants";

export const OBJECTS = [
  repeat(QUEUES + 1, (index) => `queue q${index} index=${index}`),
  "queue aside family=compute",
  repeat(POOLS, (index) => `pool p${index} flags=reset`),
  repeat(FENCES, (index) => `fence f${index}`),
  repeat(BINARIES, (index) => `semaphore s${index}`),
  repeat(TIMELINES, (index) => `semaphore t${index} timeline=0`),
];

export interface Buffer {
  name: string;
  pool: number;
  isSecondary: boolean;
  /** Whether it may be submitted or executed, once any submission that is in the way has finished. */
  usable: boolean;
  usage: string;
  secondary?: Buffer;
  submissions: Work[];
}

export const showPoint = ({ timeline, value }: Point) => `t${timeline}:${value}`;
export const option = (key: string, items: string[]) =>
  items.length > 0 ? ` ${key}=${items.join()}` : "";
export const allocation = ({ name, pool, isSecondary }: Buffer) =>
  `allocate p${pool} ${name}${isSecondary ? " level=secondary" : ""}`;
export const present = <T>(item: T | undefined): T[] => (item === undefined ? [] : [item]);

/**
 * The program could poll a sync fd, and so know what did not end a wait-any. The layer must then take
 * more for finished than the oracle does, and need not find the mistakes that follow.
 */
export function withoutUncertainMistakes(lines: readonly string[]): string[] {
  const exported = lines.findIndex((line) => /\bexport /.test(line));
  const uncertainFrom = lines.findIndex(
    (line, index) => exported >= 0 && index > exported && / any\b/.test(line),
  );
  return lines.filter(
    (line, index) => uncertainFrom < 0 || index < uncertainFrom || !isMistake(line),
  );
}
