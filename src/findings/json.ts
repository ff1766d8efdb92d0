// Writing JSON, and reading it as people have saved it.
import type { z } from "zod";
import { decodeText } from "../settings/decode-text";
import { shortened } from "../settings/shorten";
import { FORMAT_VERSION } from "./constants";
import { lineAt, scanJson } from "./json-limits";
import { firstReportSchema, reportSchema, type Report } from "./report";

const CONFLICT_MARKER = /^(<{7}|\|{7}|={7}|>{7})(?=\s|$)/m;
// What is left when an array's last line is deleted. No string can hold the line break.
const LAST_COMMA = /,(?=[ \t]*\n\s*\])/g;
// Without it zod lists every issue, which can take gigabytes.
const FIRST_ISSUE_ONLY: object = { abortEarly: true };

/** For a message that quotes the file. */
export const excerpt = (text: string): string => shortened(text, 200);

/** So that no editor or shell can change JSON text by guessing at the encoding. */
export function toAscii(json: string): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return json.replace(/[\u007f-\uffff]|#(?=#\w*\[)/g, escape);
}

export const toAsciiJson = (value: unknown): string =>
  `${toAscii(JSON.stringify(value, null, 2))}\n`;

/** Throws an error whose message says what is wrong with the file, as do the functions below. */
export function parseJson(bytes: Buffer): unknown {
  const text = decodeText(bytes).trimEnd().replace(LAST_COMMA, "");
  if (text === "") throw new Error("it is empty");
  const marker = CONFLICT_MARKER.exec(text);
  if (marker) {
    throw new Error(
      `line ${lineAt(text, marker.index)} has the marker of a merge conflict, ${marker[0]}; resolve the conflict`,
    );
  }
  const stray = scanJson(text);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /(?: in JSON)? at position (\d+).*/.exec(message);
    // For a stray word V8 gives no position.
    const at = position?.[1] ?? stray;
    const reason =
      at === undefined
        ? message
        : `line ${lineAt(text, Number(at))}: ${message.replace(position?.[0] ?? "", "")}`;
    throw new Error(`it is not valid JSON (${reason})`, { cause: error });
  }
}

export function conform<Value>(schema: z.ZodType<Value>, data: unknown): Value {
  const result = schema.safeParse(data, FIRST_ISSUE_ONLY);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${issue?.path.join(".") ?? ""}: ${excerpt(issue?.message ?? "")}`);
}

function fromFirstFormat(data: unknown): Report {
  const report = conform(firstReportSchema, data);
  return {
    ...report,
    formatVersion: FORMAT_VERSION,
    remarks: [],
    findings: report.findings.map((finding) => ({
      ...finding,
      commandLines: [],
      mergesCallers: true,
    })),
  };
}

/** Brings a report of an older format up to date. */
export function reportFrom(data: unknown): Report {
  const { formatVersion, baselineVersion } = (data ?? {}) as Record<string, unknown>;
  if (baselineVersion !== undefined) throw new Error("it is a baseline; pass it to --baseline");
  if (formatVersion === undefined)
    throw new Error("it has no formatVersion, so `--report json=FILE` did not write it");
  if (formatVersion === 1) return fromFirstFormat(data);
  if (formatVersion === FORMAT_VERSION) return conform(reportSchema, data);
  throw new Error(
    `its formatVersion is ${excerpt(JSON.stringify(formatVersion))}, and this vkpool reads 1 to ${FORMAT_VERSION}`,
  );
}

export const parseReport = (bytes: Buffer): Report => reportFrom(parseJson(bytes));
