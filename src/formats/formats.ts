import type { FORMAT_NAMES } from "../findings/constants";
import { renderHtml } from "./html/page";
import { toAsciiJson } from "../findings/json";
import { renderJunit } from "./junit";
import type { Report } from "../findings/report";
import { renderSarif } from "./sarif";
import type { FailOn } from "../findings/verdict";

type Render = (report: Report, failOn: FailOn) => string;

export const FORMATS: Readonly<Record<(typeof FORMAT_NAMES)[number], Render>> = {
  json: toAsciiJson,
  junit: renderJunit,
  sarif: renderSarif,
  html: renderHtml,
};
