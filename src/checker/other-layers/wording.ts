// Taking another layer's message apart. Text in a form that is not known here is kept whole.

export interface Wording {
  /** Undefined if the message does not say. */
  readonly command: string | undefined;
  readonly message: string;
  readonly notes: string[];
}

// Older versions of the Khronos layer begin with the severity, the id and the objects.
const OLD_OPENING = /^Validation [\w ]+: \[ [^]*?\| MessageID = 0x[\da-f]+ \| /;
const COMMAND = /^(?:\[[^\]]*\] )*(vk[A-Z]\w+)(?:\(\))?:\s+/;
const SPECIFICATION = "The Vulkan spec states: ";
const LINK = / \(https?:[^\s()]*\)$/;
const MOST_NOTES = 12;

/** With its setting `message_format_json`. */
function fromJson(text: string): string {
  try {
    const { Function: command, Location, MainMessage } = JSON.parse(text) as Record<string, string>;
    return MainMessage === undefined ? text : `${command}(): ${Location ?? ""} ${MainMessage}`;
  } catch {
    return text;
  }
}

export function parseWording(id: string, whole: string): Wording {
  const text = (whole.startsWith("{") ? fromJson(whole) : whole).replace(OLD_OPENING, "");
  const [said = "", ...quoted] = text.split(SPECIFICATION);
  const [message = "", ...notes] = said
    .replace(COMMAND, "")
    .split("\n")
    .map((line) => line.trim())
    .filter(Boolean);
  const rule = quoted.join(SPECIFICATION).trimEnd().replace(LINK, "").replace(/\s+/g, " ");
  if (notes.length > MOST_NOTES) notes.push(notes.splice(MOST_NOTES - 1).join(" "));
  return {
    command: COMMAND.exec(text)?.[1] ?? /^VUID-(vk\w+)-/.exec(id)?.[1],
    message,
    notes: rule === "" ? notes : [...notes, `the specification says: ${rule}`],
  };
}
