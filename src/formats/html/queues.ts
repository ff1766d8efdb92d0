// Draws a device's queues as lanes, with an arrow from each semaphore's signal to its wait.
import type { Finding, QueueTimeline } from "../../findings/schema";
import { markup, type Markup } from "./markup";
import { LABEL_WIDTH, TOP, WIDTH, axis, gridOf, markLine, shorten, type Grid } from "./grid";

const LANE = 52;
const RADIUS = 7;
/** How far a signal that nothing waits on, or a wait whose signal is not shown, sticks out. */
const STUB = 22;
const HEAD = 9;
const LISTED_LINKS = 8;

type Link = QueueTimeline["semaphores"][number];

const middleOf = (lane: number): number => TOP + lane * LANE + LANE / 2;
const shortCommand = (text: string): string =>
  /(?<=^vkAcquire\w+ of )image \d+|Submit|Present|Bind/.exec(text)?.[0].toLowerCase() ?? "";

function drawLane(
  { label, calls }: QueueTimeline["queues"][number],
  lane: number,
  grid: Grid,
): Markup {
  const y = middleOf(lane);
  const dots = calls.map(
    ({ call, text }) =>
      markup`<g class="work"><title>call ${call}: ${text}</title><circle cx="${grid.x(call)}" cy="${y}" r="${RADIUS}"/><text x="${grid.x(call)}" y="${y + 20}">${shortCommand(text)}</text></g>`,
  );
  return markup`<g class="buffer involved lane"><text class="label" x="${LABEL_WIDTH - STUB - 10}" y="${y + 4}"><title>${label}</title>${shorten(label)}</text><line x1="${LABEL_WIDTH - STUB}" x2="${WIDTH}" y1="${y}" y2="${y}"/></g>${dots}`;
}

function describe({ label, from, to }: Link): string {
  const signal = from === undefined ? "no signal shown" : `signalled by call ${from}`;
  return `${label}: ${signal}, ${to === undefined ? "no wait yet" : `awaited by call ${to}`}`;
}

function drawLink(link: Link, place: (call: number) => [number, number]): Markup {
  const [x, y] = place(link.from ?? link.to ?? 0);
  const [x1, y1] = link.from === undefined ? [x - STUB, y - STUB] : [x, y];
  const [x2, y2] = link.to === undefined ? [x + STUB, y - STUB] : place(link.to);
  // Within one lane it arches over the calls in between.
  const [bendX, bendY] = [(x1 + x2) / 2, y1 === y2 ? y1 - 2 * STUB : (y1 + y2) / 2];
  const angle = (Math.atan2(y2 - bendY, x2 - bendX) * 180) / Math.PI;
  // The head stops at the dot that it points to.
  const gap = link.to === undefined ? 0 : RADIUS;
  return markup`<g class="semaphore${link.involved && " involved"}"><title>${describe(link)}</title><path d="M${x1} ${y1}Q${bendX} ${bendY} ${x2} ${y2}"/><polygon points="${-gap},0 ${-gap - HEAD},-4 ${-gap - HEAD},4" transform="translate(${x2} ${y2}) rotate(${Math.round(angle)})"/></g>`;
}

export function drawQueues({ queues, semaphores }: QueueTimeline, { call }: Finding): Markup {
  const offendingCall = call.number ?? Infinity;
  const lanes = new Map(
    queues.flatMap(({ calls }, lane) => calls.map((each) => [each.call, lane])),
  );
  const grid = gridOf([...lanes.keys(), offendingCall], TOP + queues.length * LANE + 4);
  const place = (at: number): [number, number] => [grid.x(at), middleOf(lanes.get(at) ?? 0)];
  const listed = semaphores
    .slice(-LISTED_LINKS)
    .map((link) => markup`<li${link.involved && markup` class="involved"`}>${describe(link)}</li>`);
  return markup`<figure><figcaption>Queues, and the semaphores between them</figcaption>
<svg viewBox="0 0 ${WIDTH} ${grid.bottom + 20}" role="img" aria-label="Work on each queue, with an arrow for each semaphore">
${semaphores.map((link) => drawLink(link, place))}${queues.map((queue, lane) => drawLane(queue, lane, grid))}
${markLine("offending", offendingCall, "this call", call.command, grid)}${call.number !== undefined && axis(grid)}</svg>
<ol class="marks">${listed}</ol></figure>`;
}
