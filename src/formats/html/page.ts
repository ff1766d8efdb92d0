// The HTML report: one file that loads nothing else.
import { createHash } from "node:crypto";
import { remarksOf } from "../../findings/remarks";
import type { Report } from "../../findings/report";
import { counted, coverage, tally } from "../../findings/wording";
import { SCRIPT, STYLE } from "./assets";
import { PAGE_SIZE, crashElement, findingElement, poolOf } from "./finding";
import { Markup, markup } from "./markup";

const hashOf = (text: string): string =>
  `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

function filter(id: string, label: string, values: readonly string[]): Markup {
  const counts = new Map<string, number>();
  for (const value of values.toSorted()) counts.set(value, (counts.get(value) ?? 0) + 1);
  const options = [...counts].map(
    ([value, count]) => markup`<option value="${value}">${value} (${count})</option>`,
  );
  return markup`<label>${label} <select id="${id}"><option value="">All</option>${options}</select></label>`;
}

function unusedElement({ unusedBaseline = [] }: Report): Markup | false {
  const entries = unusedBaseline.map((entry) => markup`<li>${entry}</li>`);
  return (
    entries.length > 0 &&
    markup`<details class="unused"><summary>${counted(entries.length, "finding")} of the baseline no longer occurred</summary><ol class="stack">${entries}</ol></details>`
  );
}

export function renderHtml(report: Report): string {
  const findings = report.findings.toSorted(
    (a, b) => Number(a.baseline === "known") - Number(b.baseline === "known"),
  );
  const runs = report.runs.map(
    ({ command, status }) =>
      markup`<p class="quiet"><code>${command.join(" ")}</code> ended with status ${status}</p>`,
  );
  const problems = report.problems.map(
    (problem) => markup`<p class="problem"><b>Validation is incomplete:</b> ${problem}</p>`,
  );
  const remarks = remarksOf(report).map(
    (remark) => markup`<p class="problem remark"><b>Note:</b> ${remark}</p>`,
  );
  return markup`<!doctype html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${hashOf(STYLE)}; script-src ${hashOf(SCRIPT)}">
<title>vkpool: ${tally(report)}</title><style>${new Markup(STYLE)}</style></head>
<body><header><h1>vkpool: ${tally(report)}</h1><p>vkpool ${report.tool.version} ${coverage(report)}.</p>${runs}</header>
<main>${problems}${remarks}${unusedElement(report)}${report.crashes.map(crashElement)}
<nav id="filters" hidden>${filter(
    "rule",
    "Rule",
    findings.map(({ rule }) => rule),
  )}${filter("pool", "Pool", findings.map(poolOf))}
<label>Search <input id="search" type="search"></label><span id="count" class="quiet" role="status"></span></nav>
${findings.map(findingElement)}<button id="more" hidden>Show more</button>
${findings.length > PAGE_SIZE && markup`<noscript>Allow scripts to see more than ${PAGE_SIZE} findings.</noscript>`}</main>
<script>${new Markup(SCRIPT)}</script></body></html>
`.source;
}
