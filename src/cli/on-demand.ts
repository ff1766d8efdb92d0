// What a clean run without report files never needs. With zod, it would take longer to load than
// Node takes to start.
/* eslint-disable @typescript-eslint/no-require-imports -- import() would make every caller async */
import type * as baselineFile from "../report/baseline-file";
import type * as formats from "../report/formats";
import type * as json from "../report/json";
import type * as markedFinding from "../report/marked-finding";

export const onDemand = {
  baselineFile: () => require("../report/baseline-file") as typeof baselineFile,
  formats: () => require("../report/formats") as typeof formats,
  json: () => require("../report/json") as typeof json,
  markedFinding: () => require("../report/marked-finding") as typeof markedFinding,
};
