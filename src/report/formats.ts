import type { FORMAT_NAMES } from "./constants";
import { renderHtml } from "./html/page";
import { toAsciiJson } from "./json";
import { renderJunit } from "./junit";
import type { Report } from "./report";
import { renderSarif } from "./sarif";
import type { FailOn } from "./verdict";

type Render = (report: Report, failOn: FailOn) => string;

export const FORMATS: Readonly<Record<(typeof FORMAT_NAMES)[number], Render>> = {
  json: toAsciiJson,
  junit: renderJunit,
  sarif: renderSarif,
  html: renderHtml,
};
