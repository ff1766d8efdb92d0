// What the timelines share. Each column is one call, in order and not to scale.
import { markup, type Markup } from "./markup";

export const WIDTH = 1040;
export const LABEL_WIDTH = 190;
export const TOP = 38;
export const CHARACTER_WIDTH = 6.6;
const RIGHT_MARGIN = 70;
const LONGEST_NAME = 21;
const MOST_COLUMNS = 48;

export interface Grid {
  calls: number[];
  columnWidth: number;
  bottom: number;
  /** Calls before the first column fall on it. */
  x: (call: number) => number;
}

export function gridOf(allCalls: readonly number[], bottom: number): Grid {
  const calls = [...new Set(allCalls)].sort((a, b) => a - b).slice(-MOST_COLUMNS);
  const columnWidth = (WIDTH - LABEL_WIDTH - RIGHT_MARGIN) / Math.max(1, calls.length - 1);
  const x = (call: number): number => LABEL_WIDTH + Math.max(0, calls.indexOf(call)) * columnWidth;
  return { calls, columnWidth, bottom, x };
}

export const shorten = (name: string): string =>
  name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 1)}…` : name;

export function markLine(
  kind: string,
  call: number,
  label: string,
  title: string,
  grid: Grid,
): Markup {
  const x = grid.x(call);
  // The offending call stands taller, so that its label clears those beside it.
  const top = kind === "offending" ? TOP - 20 : TOP - 6;
  return markup`<g class="mark ${kind}"><title>${title}</title><line x1="${x}" x2="${x}" y1="${top}" y2="${grid.bottom}"/><text x="${x}" y="${top - 5}">${label}</text></g>`;
}

export function axis(grid: Grid): Markup {
  const widest = String(grid.calls.at(-1)).length * CHARACTER_WIDTH + 8;
  const stride = Math.ceil(widest / grid.columnWidth);
  const y = grid.bottom + 14;
  const numbers = grid.calls
    .filter((_, index) => (grid.calls.length - 1 - index) % stride === 0)
    .map((call) => markup`<text x="${grid.x(call)}" y="${y}">${call}</text>`);
  return markup`<g class="axis"><text class="label" x="${LABEL_WIDTH - 36}" y="${y}">call</text>${numbers}</g>`;
}
