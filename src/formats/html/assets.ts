// The page's style sheet and script, which it carries inline.
import { PAGE_SIZE } from "./finding";

export const STYLE = `
:root { color-scheme: light dark; --page: #f5f6f8; --card: #fff; --ink: #1c2128; --quiet: #59636e; --rule: #d5dae0;
  --error: #c4222d; --warning: #8f5f00; --performance: #0a6c80; --submit: #7a3fc4; --wait: #14743a; }
@media (prefers-color-scheme: dark) {
  :root { --page: #12161c; --card: #1b2129; --ink: #e4e9ef; --quiet: #9ba6b2; --rule: #38414c;
    --error: #ff7d76; --warning: #e5b544; --performance: #5ecbe0; --submit: #c8a2ff; --wait: #62d487; }
}
body { margin: 0 auto; padding: 20px; max-width: 1100px; font: 14px/1.45 system-ui, sans-serif;
  background: var(--page); color: var(--ink); overflow-wrap: anywhere; }
h1 { margin: 0; font-size: 22px; }
header p { margin: 2px 0; }
small, .quiet, dt { color: var(--quiet); }
code, .stack { font: 12.5px/1.5 ui-monospace, monospace; }
nav { display: flex; flex-wrap: wrap; gap: 8px 16px; align-items: center; margin: 14px 0; }
[hidden] { display: none; }
select, input, button { font: inherit; padding: 3px 6px; max-width: 240px; }
main > details, .problem { margin: 8px 0; padding: 8px 14px; background: var(--card); border: 1px solid var(--rule);
  border-left: 4px solid var(--accent); border-radius: 5px; }
.error, .problem, .offending { --accent: var(--error); }
.warning { --accent: var(--warning); }
.performance { --accent: var(--performance); }
.submit { --accent: var(--submit); }
.wait { --accent: var(--wait); }
.severity, .problem b, .marks b { color: var(--accent); }
.remark { --accent: var(--warning); }
.unused { --accent: var(--quiet); }
.folded { font-size: 12.5px; color: var(--quiet); }
.source { display: block; margin: 1px 0 3px; padding: 2px 8px 2px 0; background: var(--page); border-radius: 3px; white-space: pre-wrap; }
.source span { display: inline-block; min-width: 38px; margin-right: 10px; padding-right: 8px; text-align: right;
  color: var(--quiet); border-right: 2px solid var(--accent); user-select: none; }
summary { cursor: pointer; }
summary small { display: block; }
dl { display: grid; grid-template-columns: minmax(70px, 150px) 1fr; gap: 3px 14px; margin: 10px 0 4px; }
dt { grid-column: 1; text-align: right; }
dd { grid-column: 2; margin: 0; }
ol { margin: 0; padding: 0; list-style: none; }
figure { margin: 10px 0; padding: 8px 0; border-block: 1px solid var(--rule); overflow-x: auto; }
figcaption { display: flex; flex-wrap: wrap; justify-content: space-between; margin-bottom: 6px; }
.legend span { margin-left: 4px; padding: 1px 7px; font-size: 12px; color: #1c2128; background: var(--state); }
.initial { --state: #dfe3e8; }
.recording { --state: #a9d1f7; }
.executable { --state: #b4e3bd; }
.pending { --state: #ffc670; }
.invalid { --state: #f7a8a8; }
figure .open { --state: #9fe0dc; }
.alive { --state: #c9bdf2; }
.freed, .destroyed { --state: #aab1ba; }
svg { display: block; min-width: 720px; font-size: 12px; fill: var(--ink); }
rect { fill: var(--state); stroke: var(--card); }
rect + text { fill: #1c2128; }
.label { text-anchor: end; }
.involved .label { font-weight: bold; }
.other rect { opacity: 0.65; }
.mark, .axis { text-anchor: middle; fill: var(--quiet); }
.mark { fill: var(--accent); font-weight: bold; }
.mark line { stroke: var(--accent); stroke-width: 1.5; }
.mark.wait line { stroke-dasharray: 4 3; }
.mark.offending line { stroke-width: 3; }
.lane line { stroke: var(--rule); }
.work { text-anchor: middle; fill: var(--submit); }
.work text { stroke: var(--card); stroke-width: 4; paint-order: stroke; }
.semaphore { --arrow: var(--wait); fill: var(--arrow); }
.semaphore.involved { --arrow: var(--error); }
.semaphore path { fill: none; stroke: var(--arrow); stroke-width: 1.5; }
.marks .involved { color: var(--error); font-weight: bold; }
.marks { font-size: 13px; }
.marks b { display: inline-block; width: 150px; margin-right: 10px; text-align: right; }
`;

export const SCRIPT = `
const byId = (id) => document.getElementById(id);
const findings = [...document.querySelectorAll(".finding")];
let limit = ${PAGE_SIZE};

function update() {
  const [rule, pool, search] = ["rule", "pool", "search"].map((id) => byId(id).value);
  let matches = 0;
  for (const finding of findings) {
    const wanted =
      (!rule || finding.dataset.rule === rule) &&
      (!pool || finding.dataset.pool === pool) &&
      (!search || finding.firstElementChild.textContent.toLowerCase().includes(search.toLowerCase()));
    finding.hidden = !wanted || ++matches > limit;
  }
  byId("count").textContent = "Showing " + Math.min(matches, limit) + " of " + matches;
  byId("more").hidden = matches <= limit;
}

async function unpack({ target }) {
  const { packed } = target.dataset;
  if (!packed) return;
  delete target.dataset.packed;
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  target.insertAdjacentHTML("beforeend", await new Response(stream).text());
}

document.addEventListener("toggle", unpack, true);
byId("filters").addEventListener("input", () => {
  limit = ${PAGE_SIZE};
  update();
});
byId("more").addEventListener("click", () => {
  limit += ${PAGE_SIZE};
  update();
});
byId("filters").hidden = findings.length === 0;
update();
`;
