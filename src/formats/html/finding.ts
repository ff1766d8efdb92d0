import { deflateSync } from "node:zlib";
import { causeLines, crashHeadline } from "../../findings/crash-text";
import { leadingFrames, showLocation } from "../../findings/frames";
import { showName } from "../../findings/function-names";
import type { Crash, FindingGroup } from "../../findings/report";
import type { CallInfo, Frame } from "../../findings/schema";
import { describeCall, foldedFrames } from "../../findings/text";
import { occurrences, routeOf, shellLine } from "../../findings/wording";
import { markup, type Markup } from "./markup";
import { drawQueues } from "./queues";
import { drawTimeline } from "./timeline";

/** So many findings are shown at first, and can be read where a CI server forbids scripts. */
export const PAGE_SIZE = 100;
const OPEN_AT_FIRST = 3;

export function poolOf({ timeline, objects }: FindingGroup): string {
  const pool = objects.find(({ type }) => /command_?pool/i.test(type));
  return timeline?.pool ?? pool?.name ?? pool?.handle ?? "(no pool)";
}

function frameItem(frame: Frame): Markup {
  const source =
    frame.source !== undefined &&
    markup`<code class="source"><span>${frame.line}</span>${frame.source}</code>`;
  return markup`<li>${showName(frame.function)} <span class="quiet">${showLocation(frame, "")}</span>${source}</li>`;
}

function callBlock(call: CallInfo, detail?: string): Markup {
  const leading = leadingFrames(call.stack);
  const shown = new Set(leading);
  const others = call.stack.filter((frame) => !shown.has(frame));
  const folded =
    others.length > 0 &&
    markup`<details class="folded"><summary>${foldedFrames(others.length)} in libraries</summary><ol class="stack">${others.map(frameItem)}</ol></details>`;
  return markup`${describeCall(call, detail)}<ol class="stack">${leading.map(frameItem)}</ol>${folded}`;
}

function body(finding: FindingGroup): Markup {
  const row = (label: string, content: Markup | string): Markup =>
    markup`<dt>${label}</dt><dd>${content}</dd>`;
  const history = finding.history.map(({ event, call }) => `${event} (${call})`).join(" → ");
  const objects = finding.objects.map(
    ({ type, handle, name }) => `${type} ${handle}${name ? ` "${name}"` : ""}`,
  );
  const commandLines = finding.commandLines.map((words) => markup`<li>${shellLine(words)}</li>`);
  const { id, url, timeline, queueTimeline } = finding;
  return markup`${timeline && timeline.buffers.length > 0 && drawTimeline(timeline, finding)}${queueTimeline && drawQueues(queueTimeline, finding)}<dl>${[
    row("this call", callBlock(finding.call, finding.field)),
    finding.related.map(({ label, detail, call }) => row(label, callBlock(call, detail))),
    history !== "" && row("history", history),
    finding.notes.map((note) => row("note", note)),
    finding.help !== "" && row("help", markup`<b>${finding.help}</b>`),
    commandLines.length > 0 && row("seen in", markup`<ol class="stack">${commandLines}</ol>`),
    objects.length > 0 && row("objects", objects.join(", ")),
    url?.startsWith("https://")
      ? row("spec", markup`<a href="${url}" rel="noreferrer">${id}</a>`)
      : row("id", id),
  ]}</dl>`;
}

/** Past the first page a body is packed until it is opened, which keeps a huge report light. */
export function findingElement(finding: FindingGroup, index: number): Markup {
  const packed =
    index >= PAGE_SIZE &&
    markup` hidden data-packed="${deflateSync(body(finding).source).toString("base64")}"`;
  const known = finding.baseline === "known" && " · known from the baseline";
  return markup`<details class="finding ${finding.severity}" data-rule="${finding.rule}" data-pool="${poolOf(finding)}"${packed}${index < OPEN_AT_FIRST && " open"}>
<summary><b class="severity">${finding.severity}[${finding.rule}]</b> ${finding.message}
<small>${routeOf(finding.call)} · ${finding.id} · ${occurrences(finding)}${known}</small></summary>${!packed && body(finding)}</details>
`;
}

export function crashElement(crash: Crash): Markup {
  const threads = crash.threads.map(
    ({ thread, calls }) =>
      markup`<dt>last calls of thread ${thread}</dt>${calls.map((call) => markup`<dd>${callBlock(call)}</dd>`)}`,
  );
  const causes = causeLines(crash).map((line) => markup`<small>${line}</small>`);
  return markup`<details class="crash error"><summary>${crashHeadline(crash)}${causes}</summary><dl>${threads}</dl></details>`;
}
