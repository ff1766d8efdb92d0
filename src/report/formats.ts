import { renderHtml } from "./html/page";
import { toAsciiJson } from "./json";
import { renderJunit } from "./junit";
import type { Report } from "./report";
import { renderSarif } from "./sarif";
import type { FailOn } from "./verdict";

export const FORMATS = new Map<string, (report: Report, failOn: FailOn) => string>([
  ["json", toAsciiJson],
  ["junit", renderJunit],
  ["sarif", renderSarif],
  ["html", renderHtml],
]);
