// Scripts for the puppet, with what each line should raise. See test/puppet/README.md.

export interface Step {
  /** The line as the puppet gets it. */
  call: string;
  /** Sorted. */
  ids: string[];
  mentions: string[];
}

export const fullId = (id: string) =>
  /^(VUID|WARNING|ADVICE|UNASSIGNED)-/.test(id) ? id : `VUID-${id}`;

function parseStep(line: string): Step {
  const [call = "", expectation = ""] = line.split("=>");
  const [ids = "", ...mentions] = expectation.split("~");
  return {
    call: call.trim(),
    ids: ids.split(" ").filter(Boolean).map(fullId).sort(),
    mentions: mentions.map((mention) => mention.trim()),
  };
}

/** The script's steps, between the set-up that it leaves out and a final clean-up. */
export function parseScript(script: string): Step[] {
  const lines = script
    .replace(/\n\s*(?==>|~)/g, " ")
    .split("\n")
    .map((line) => line.trim())
    .filter((line) => line !== "" && !line.startsWith("#"));
  const lastLine = (verb: string) => lines.findLastIndex((line) => line.startsWith(`${verb} `));
  if (lastLine("instance") < 0) lines.unshift("instance i");
  if (lastLine("device") < 0) lines.splice(lastLine("instance") + 1, 0, "device d", "queue q");
  return [...lines, "clean-up"].map(parseStep);
}

export const repeat = (times: number, lines: (index: number) => string): string =>
  Array.from({ length: times }, (_, index) => lines(index)).join("\n");
