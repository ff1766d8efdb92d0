import { setFlagsFromString } from "node:v8";

const FLAGS = [
  // Nearly everything that the checker allocates dies at once. Left to grow, the young generation
  // would double the process's memory for no gain, and helper threads would take the program's cores.
  "--semi-space-growth-factor=1",
  "--no-parallel-scavenge",
  // Most runs are short: optimise soon, and cheaply.
  "--max-inlined-bytecode-size-cumulative=300",
  "--interrupt-budget=20000",
];

/** Not on Node's command line: there, any flag makes V8 reject all cached bytecode, Node's too. */
export function tuneEngine(): void {
  for (const flag of FLAGS) setFlagsFromString(flag);
}
