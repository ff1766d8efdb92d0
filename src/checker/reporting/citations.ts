// Rules cite an earlier call by its number. A reader wants its line, where that is known.
import { basename } from "node:path";
import type { CallSite } from "../../model/api/views";
import { ownFrames } from "../../findings/frames";
import type { CallInfo, Finding } from "../../findings/schema";

// What is quoted is a name from the program, and stays as it is.
const CITATION = /"[^"]*"|(\(|\bin )?\bcall (\d+)\b/g;

/** Those of `candidates` that the finding cites without showing them. */
export function citedSites(finding: Finding, candidates: readonly CallSite[]): CallSite[] {
  const cited = [finding.help, ...finding.notes].flatMap((text) =>
    Array.from(text.matchAll(CITATION), ([, , number]) => Number(number)),
  );
  const shown = finding.related.map(({ call }) => call.number);
  return candidates.filter(({ number }) => cited.includes(number) && !shown.includes(number));
}

function lineOf(calls: readonly CallInfo[], number: string | undefined): string | undefined {
  const call = calls.find((each) => each.number === Number(number));
  const [frame] = ownFrames(call?.stack ?? []);
  return frame?.file && frame.line ? `${basename(frame.file)}:${frame.line}` : undefined;
}

/**
 * Help gets lines in place of numbers. A note keeps its numbers, which tell the rounds of a loop
 * apart, and gains the lines of the calls that are `unshown`.
 */
export function citeLines(finding: Finding, unshown: readonly CallInfo[]): void {
  const all = [...finding.related.map(({ call }) => call), ...unshown];
  finding.help = finding.help.replace(CITATION, (found, before?: string, number?: string) => {
    const line = lineOf(all, number);
    if (line === undefined) return found;
    return before === "in " ? `at ${line}` : `${before ?? ""}the call at ${line}`;
  });
  finding.notes = finding.notes.map((note) =>
    note.replace(CITATION, (found, before?: string, number?: string) => {
      const line = lineOf(unshown, number);
      if (line === undefined) return found;
      return before === "(" ? `${found} at ${line}` : `${found} (${line})`;
    }),
  );
}
