// Draws a pool's buffers through their states, and below them scopes and the lives of other objects.
import type { Finding, Timeline } from "../../findings/schema";
import {
  CHARACTER_WIDTH,
  LABEL_WIDTH,
  TOP,
  WIDTH,
  axis,
  gridOf,
  markLine,
  shorten,
  type Grid,
} from "./grid";
import { markup, type Markup } from "./markup";

const ROW = 26;
const LISTED_MARKS = 8;
const STATES = ["initial", "recording", "executable", "pending", "invalid", "freed"];
const LIFE_STATES = ["alive", "destroyed"];

interface Row {
  label: string;
  involved: boolean;
  steps: { call: number; state: string; event: string }[];
}

const rowsOf = ({ buffers, scopes = [], objects = [] }: Timeline): Row[] => [
  ...buffers,
  ...scopes.map(({ label, from, to }) => ({
    label,
    involved: true,
    steps: [
      { call: from, state: "open", event: "begun" },
      ...(to === undefined ? [] : [{ call: to, state: "closed", event: "ended" }]),
    ],
  })),
  ...objects.map((object) => ({ ...object, involved: true })),
];

function layOut(timeline: Timeline, offendingCall: number): Grid {
  const rows = rowsOf(timeline);
  const events = [...rows.flatMap(({ steps }) => steps), ...timeline.marks];
  const calls = [...events.map(({ call }) => call), offendingCall];
  return gridOf(calls, TOP + rows.length * ROW + 4);
}

const fits = (text: string, width: number): boolean => text.length * CHARACTER_WIDTH + 8 <= width;

function drawRow({ label, involved, steps }: Row, row: number, grid: Grid): Markup {
  const y = TOP + row * ROW + 3;
  const bars = steps.map(({ call, state, event }, index) => {
    const next = steps[index + 1];
    const left = grid.x(call);
    const width = (next ? grid.x(next.call) : WIDTH) - left;
    const text = fits(state, width) && markup`<text x="${left + 5}" y="${y + 14}">${state}</text>`;
    return (
      width > 0 &&
      state !== "closed" &&
      markup`<g class="${state}"><title>call ${call}: ${event}; now ${state}</title><rect x="${left}" y="${y}" width="${width}" height="20"/>${text}</g>`
    );
  });
  const short = shorten(label.replace(/^command buffer /, ""));
  return markup`<g class="buffer ${involved ? "involved" : "other"}"><text class="label" x="${LABEL_WIDTH - 10}" y="${y + 14}"><title>${label}</title>${short}</text>${bars}</g>`;
}

export function drawTimeline(timeline: Timeline, { call }: Finding): Markup {
  const offendingCall = call.number ?? Infinity;
  const grid = layOut(timeline, offendingCall);
  const marks = timeline.marks.filter((mark) => grid.calls.includes(mark.call));
  const lines = marks.map((mark) => {
    const roomy = fits(mark.kind, grid.columnWidth - 12);
    const label = roomy ? mark.kind : mark.kind.charAt(0).toUpperCase();
    return markLine(
      mark.kind,
      mark.call,
      mark.call === offendingCall ? "" : label,
      `call ${mark.call}: ${mark.text}`,
      grid,
    );
  });
  const listed = marks
    .slice(-LISTED_MARKS)
    .map(
      (mark) =>
        markup`<li><b class="${mark.kind}">${mark.kind}</b> call ${mark.call}: ${mark.text}</li>`,
    );
  const omitted = timeline.omittedBuffers > 0 && `, and ${timeline.omittedBuffers} more not shown`;
  const states = [
    ...STATES,
    ...(timeline.scopes ? ["open"] : []),
    ...(timeline.objects ? LIFE_STATES : []),
  ];
  return markup`<figure><figcaption>Buffers of ${timeline.pool}${omitted}<span class="legend">${states.map((state) => markup`<span class="${state}">${state}</span>`)}</span></figcaption>
<svg viewBox="0 0 ${WIDTH} ${grid.bottom + 20}" role="img" aria-label="States of the pool's buffers, call by call">
${rowsOf(timeline).map((row, index) => drawRow(row, index, grid))}${lines}
${markLine("offending", offendingCall, "this call", call.command, grid)}${call.number !== undefined && axis(grid)}</svg>
<ol class="marks">${listed}<li><b class="offending">this call</b> ${call.command}</li></ol></figure>`;
}
