// Apart from the schemas and the formats, which are slow to load.
import type { Severity } from "./schema";

export const FORMAT_VERSION = 2;
export const FORMAT_NAMES = ["json", "junit", "sarif", "html"] as const;
export const SEVERITIES: readonly Severity[] = ["error", "warning", "performance"];
