import { setFlagsFromString } from "node:v8";

/** Each flag, and the last major version of Node known to have it. V8 drops flags without notice. */
const FLAGS: readonly (readonly [flag: string, lastNode: number])[] = [
  // Nearly everything that the checker allocates dies at once. Left to grow, the young generation
  // would double the process's memory for no gain, and helper threads would take the program's cores.
  ["--semi-space-growth-factor=1", 24],
  ["--no-parallel-scavenge", 24],
  // Most runs are short: optimise cheaply.
  ["--max-inlined-bytecode-size-cumulative=300", 24],
];

/** Not on Node's command line: there, any flag makes V8 reject all cached bytecode, Node's too. */
export function tuneEngine(): void {
  const major = parseInt(process.versions.node, 10);
  for (const [flag, lastNode] of FLAGS) if (major <= lastNode) setFlagsFromString(flag);
}
