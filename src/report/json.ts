import { decodeText } from "../settings/decode-text";
import { FORMAT_VERSION, reportSchema, type Report } from "./report";

/** Pure ASCII, so that no editor or shell can change it by guessing at the encoding. */
export function toAsciiJson(value: unknown): string {
  const escape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value, null, 2).replace(/[\u007f-\uffff]|#(?=#\w*\[)/g, escape)}\n`;
}

function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Error("it is empty");
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position = /(?: in JSON)? at position (\d+).*/.exec(message);
    const line = text.slice(0, Number(position?.[1])).split("\n").length;
    const reason = position ? `line ${line}: ${message.replace(position[0], "")}` : message;
    throw new Error(`it is not valid JSON (${reason})`, { cause: error });
  }
}

/** Throws an error whose message says what is wrong with the file. */
export function parseReport(bytes: Buffer): Report {
  const data = parseJson(decodeText(bytes).trimEnd());
  const version = (data as { formatVersion?: unknown } | null)?.formatVersion;
  if (version === undefined)
    throw new Error("it has no formatVersion, so `--report json=FILE` did not write it");
  if (version !== FORMAT_VERSION) {
    throw new Error(
      `its formatVersion is ${JSON.stringify(version)}, and this vkpool reads ${FORMAT_VERSION}`,
    );
  }
  const result = reportSchema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Error(`${issue?.path.join(".") ?? ""}: ${issue?.message ?? ""}`);
}
