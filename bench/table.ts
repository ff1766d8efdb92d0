// Printing figures as Markdown tables.
import type { Layer } from "./layers";
import { median } from "./measure";

export const time = (microseconds: number): string =>
  Math.abs(microseconds) < 1000
    ? `${Number(microseconds.toPrecision(3))} µs`
    : `${Number((microseconds / 1000).toPrecision(3))} ms`;
export const megabytes = (amount: number): string => `${amount.toFixed(0)} MB`;
export const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(" | ")} |`);

export function header(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
}

export const RATIO_COLUMNS = ["Ratio", "Range", "Target"];

/** The faster peer is chosen once: choosing it in each round would choose that round's noise. */
export function ratioCells(
  rounds: readonly ((layer: Layer) => { wall: number })[],
  peers: readonly Layer[],
  target: number,
): string[] {
  const added = (layer: Layer): number[] =>
    rounds.map((round) => round(layer).wall - round("none").wall);
  const theirs = peers
    .map(added)
    .reduce((best, peer) => (median(peer) < median(best) ? peer : best));
  if (median(theirs) <= 0) return ["lost in noise", "", target.toFixed(2)];
  const ratios = added("vkpool").map((ours) => ours / median(theirs));
  return [
    median(ratios).toFixed(2),
    `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
    target.toFixed(2),
  ];
}
