// Gives findings their functions, lines and source, and the words that depend on those.
import { ownFrames } from "../report/frames";
import type { CallInfo, Finding } from "../report/schema";
import { SourceLines } from "../report/source-lines";
import type { Symboliser } from "../report/symbols";
import { citeLines, citedSites } from "./citations";
import type { Offence } from "./finding";
import type { Program } from "./program";

const SHORT_STACK_NOTE =
  "an earlier call is known only as far as a library; the setting `full_stacks` shows your line";

const callsOf = (finding: Finding): CallInfo[] => [
  finding.call,
  ...finding.related.map(({ call }) => call),
];

/** Without `full_stacks` an earlier call has one address, however many functions are inlined there. */
function endsInLibrary({ stack }: CallInfo): boolean {
  const [first] = stack;
  if (!first || ownFrames(stack).length > 0) return false;
  return stack.every(({ offset }) => offset === first.offset);
}

export class Locator {
  private readonly sources = new SourceLines();

  constructor(
    private readonly program: Program,
    private readonly symboliser: Symboliser,
  ) {}

  /** The findings are those of one call. Relative paths of sources may start at any of `folders`. */
  locate(findings: readonly Finding[], { device }: Offence, folders: readonly string[]): void {
    const activity = device?.activity.map(({ call }) => call) ?? [];
    const cited = findings.map((finding) =>
      citedSites(finding, activity).map((site) => this.program.describe(site)),
    );
    const calls = [...findings.flatMap(callsOf), ...cited.flat()];
    const stacks = this.symboliser.resolve(calls.map((call) => call.stack));
    calls.forEach((call, index) => (call.stack = stacks[index] ?? []));
    findings.forEach((finding, index) => {
      for (const call of callsOf(finding)) this.sources.quote(call, folders);
      citeLines(finding, cited[index] ?? []);
      if (!device?.settings.full_stacks && finding.related.some(({ call }) => endsInLibrary(call)))
        finding.notes.push(SHORT_STACK_NOTE);
    });
  }
}
