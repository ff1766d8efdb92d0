// What a clean run without report files never needs. With zod, it would take longer to load than
// Node takes to start.
/* eslint-disable @typescript-eslint/no-require-imports -- import() would make every caller async */
import type * as baselineFile from "../../baseline/baseline-file";
import type * as formats from "../../formats/formats";
import type * as json from "../../findings/json";
import type * as markedFinding from "../../checker/run/marked-finding";

export const onDemand = {
  baselineFile: () => require("../../baseline/baseline-file") as typeof baselineFile,
  formats: () => require("../../formats/formats") as typeof formats,
  json: () => require("../../findings/json") as typeof json,
  markedFinding: () => require("../../checker/run/marked-finding") as typeof markedFinding,
};
