// A finding as the log and callbacks get it. One that is too long is shortened before it is rendered,
// so that no cut falls inside a character, an escape or a JSON string.
import type { Finding, Severity } from "../../findings/schema";
import { renderFinding, type TextStyle } from "../../findings/text";
import { shortened } from "../../settings/shorten";
import { messageIdNumber } from "../../vulkan/message-id";
import { hex } from "../../vulkan/registry";

const LONGEST_MESSAGE_KIB = 64;
const SHORTENED_NOTE = `this message is shortened to fit ${LONGEST_MESSAGE_KIB} KiB; the reports of \`vkpool run\` have all of it`;

interface Room {
  readonly characters: number;
  readonly items: number;
}

/** For each text and each list of a finding. The last is so small that any finding fits. */
const ROOMS: readonly Room[] = [
  { characters: 16_384, items: 256 },
  { characters: 2048, items: 64 },
  { characters: 512, items: 16 },
  { characters: 256, items: 4 },
  { characters: 128, items: 1 },
];

const TITLES: Record<Severity, string> = {
  error: "Error",
  warning: "Warning",
  performance: "Performance Warning",
};

function squeeze<Value>(value: Value, { characters, items }: Room): Value {
  const shorten = (_key: string, part: unknown): unknown => {
    if (typeof part === "string") return shortened(part, characters);
    return Array.isArray(part) ? part.slice(0, items) : part;
  };
  return JSON.parse(JSON.stringify(value, shorten)) as Value;
}

type Renderer = (finding: Finding, debugRegion: string) => string;

function fit(whole: Finding, debugRegion: string, render: Renderer): string {
  const finding = { ...whole, timeline: undefined, queueTimeline: undefined };
  let text = render(finding, debugRegion);
  for (const room of ROOMS) {
    if (Buffer.byteLength(text) <= LONGEST_MESSAGE_KIB << 10) break;
    const short = squeeze(finding, room);
    text = render(
      { ...short, notes: [...short.notes, SHORTENED_NOTE] },
      squeeze(debugRegion, room),
    );
  }
  return text;
}

/** With the keys of the Khronos layer, and then the finding itself. */
function renderJson(finding: Finding, debugRegion: string): string {
  const message = {
    Severity: TITLES[finding.severity],
    VUID: finding.id,
    Objects: finding.objects.map(({ type, handle, name = "" }) => ({ type, handle, name })),
    MessageID: hex(messageIdNumber(finding.id)),
    Function: finding.call.command,
    Location: finding.field ?? "",
    MainMessage: finding.message,
    DebugRegion: debugRegion,
    SpecText: "",
    SpecUrl: finding.url ?? "",
    Finding: finding,
  };
  // JSON leaves these as they are, but terminals and CI runners act on them.
  const escape = (found: string): string =>
    `\\u${found.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return JSON.stringify(message, null, "\t").replace(
    /[\u007f-\u009f\u2028-\u202e\u2066-\u2069]|#(?=#)/g,
    escape,
  );
}

export const messageAsJson = (finding: Finding, debugRegion: string): string =>
  fit(finding, debugRegion, renderJson);

export const messageAsText = (finding: Finding, style: TextStyle): string =>
  fit(finding, "", (each) => renderFinding(each, style));
