// A finding as the terminal and the program's callbacks show it.
import { leadingFrames, showLocation } from "./frames";
import { showName } from "./function-names";
import { plainText } from "./plain-text";
import type { CallInfo, Finding, Severity } from "./schema";

export interface TextStyle {
  /** Source paths inside this folder are shown relative to it. */
  directory: string;
  colour: boolean;
}

const SHOWN_FRAMES = 12;
const GUTTER_WIDTH = 12;
const LONGEST_ALIGNED_NAME = 48;
const [BOLD, FAINT, BLUE] = ["1", "2", "1;34"];
const COLOURS: Record<Severity, string> = { error: "1;31", warning: "1;33", performance: "1;36" };

export function paint(text: string, code: string, style: Pick<TextStyle, "colour">): string {
  return style.colour ? `\x1b[${code}m${text}\x1b[0m` : text;
}

export const foldedFrames = (count: number): string =>
  `${count} more ${count === 1 ? "frame" : "frames"}`;

/** The program's own frames, each with its source if that is known. */
function stackLines({ stack }: CallInfo, style: TextStyle): string[] {
  const frames = leadingFrames(stack).slice(0, SHOWN_FRAMES);
  const names = frames.map((frame) => plainText(showName(frame.function)));
  const width = Math.min(LONGEST_ALIGNED_NAME, Math.max(0, ...names.map((name) => name.length)));
  const lines = frames.flatMap((frame, index) => {
    const place = `      ${(names[index] ?? "").padEnd(width)}  ${plainText(showLocation(frame, style.directory))}`;
    if (frame.source === undefined) return place;
    const gutter = paint(`${String(frame.line).padStart(GUTTER_WIDTH)} |`, BLUE, style);
    return [place, `${gutter} ${plainText(frame.source)}`];
  });
  const folded = stack.length - frames.length;
  const where = frames.length < SHOWN_FRAMES ? " in libraries" : "";
  return folded > 0
    ? [...lines, `      ${paint(`(${foldedFrames(folded)}${where})`, FAINT, style)}`]
    : lines;
}

export function describeCall(call: CallInfo, detail?: string): string {
  const number = call.number === undefined ? undefined : `call ${call.number}`;
  return [call.command, detail, number, `thread ${call.thread}`].filter(Boolean).join(", ");
}

/** Several lines, without a final line break. */
export function renderFinding(finding: Finding, style: TextStyle): string {
  const line = (label: string, text: string): string =>
    `  ${paint(`${plainText(label)}:`, BOLD, style)} ${plainText(text)}`;
  const opening = paint(
    `${finding.severity}[${plainText(finding.rule)}]`,
    COLOURS[finding.severity],
    style,
  );
  const history = finding.history.map(({ event, call }) => `${event} (${call})`).join(" -> ");
  const url = finding.url === undefined ? "" : ` (${finding.url})`;
  return [
    `${opening}: ${paint(plainText(finding.message), BOLD, style)}`,
    line("this call", describeCall(finding.call, finding.field)),
    ...stackLines(finding.call, style),
    ...finding.related.flatMap(({ label, detail, call }) => [
      line(label, describeCall(call, detail)),
      ...stackLines(call, style),
    ]),
    ...(history === "" ? [] : [line("history", history)]),
    ...finding.notes.map((note) => line("note", note)),
    ...(finding.help === "" ? [] : [line("help", finding.help)]),
    line(finding.url === undefined ? "id" : "spec", finding.id + url),
  ].join("\n");
}
