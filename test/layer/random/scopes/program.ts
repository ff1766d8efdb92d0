// Random programs with passes, queries, labels and inheriting secondaries. A turn is a frame.
import fc from "fast-check";
import { stage } from "../../../setups/scoping";
import { Dice } from "../dice";
import { Frame, SECONDARIES } from "./frame";

export type Turn = number[];

export const turns = fc.array(fc.array(fc.nat(9999), { minLength: 101, maxLength: 101 }), {
  minLength: 2,
  maxLength: 5,
});

/** `busy` holds an action, and `closer` ends a label. Their pool is never reset. */
const SETUP = `
  ${stage("inheritedQueries")}
  allocate p ${SECONDARIES.join()} level=secondary
  framebuffer alike pass target.view
  pool kept
  allocate kept busy,closer
  begin busy flags=simultaneous
  copy busy x y
  end busy
  begin closer flags=simultaneous
  label closer end
  end closer`;

export function linesOf(chosen: readonly Turn[]): string[] {
  const lines = [SETUP];
  let openLabels = 0;
  for (const numbers of chosen) {
    const frame = new Frame(new Dice(numbers), openLabels);
    frame.write();
    lines.push(...frame.lines);
    openLabels = frame.openLabels;
  }
  return lines;
}
