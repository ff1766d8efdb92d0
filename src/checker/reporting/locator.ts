// Gives findings their functions, lines and source, and the words that depend on those.
import { basename } from "node:path";
import { ownFrames, primaryFrame, showLocation } from "../../findings/frames";
import type { CallInfo, Finding, Frame } from "../../findings/schema";
import { SourceLines } from "../../symbols/source-lines";
import type { Symboliser } from "../../symbols/symbols";
import { WrapperCallers } from "../../symbols/wrapper-callers";
import { citeLines, citedSites } from "./citations";
import type { Offence } from "./finding";
import type { Program } from "../program";

const SHORT_STACK_NOTE =
  "an earlier call is known only as far as a library; the setting `full_stacks` shows your line";
const MOST_CANDIDATES = 3;
/** One line can have several calls: a destructor has one for each way out of its scope. */
const MOST_SYMBOLISED = 32;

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
  private readonly wrappers = new WrapperCallers();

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
      const unshown = cited[index] ?? [];
      for (const call of unshown) this.leaveLibrary(call);
      const notes = finding.related.flatMap(({ call }) => this.leaveLibrary(call) ?? []);
      for (const call of callsOf(finding)) this.sources.quote(call, folders);
      citeLines(finding, unshown);
      if (!device?.settings.full_stacks) finding.notes.push(...new Set(notes));
    });
  }

  /** Adds the program's frame if only one line can have made the call. Otherwise gives a note. */
  private leaveLibrary(call: CallInfo): string | undefined {
    const [innermost] = call.stack;
    if (!innermost || !endsInLibrary(call)) return undefined;
    const lines = this.linesLeadingTo(innermost);
    const [only] = lines.values();
    if (only && lines.size === 1) {
      call.stack = [...call.stack, ...only];
      call.isInferred = true;
      return undefined;
    }
    if (lines.size === 0 || lines.size > MOST_CANDIDATES) return SHORT_STACK_NOTE;
    const places = [...lines.keys()].map((place) => basename(place)).sort();
    return `that ${call.command} came from ${places.join(" or ")}; the setting \`full_stacks\` tells which`;
  }

  private linesLeadingTo(frame: Frame): Map<string, Frame[]> {
    const callers = this.wrappers.find(frame);
    if (callers.length > MOST_SYMBOLISED) return new Map();
    const stacks = this.symboliser.resolve(callers.map((caller) => [caller]));
    if (stacks.some((stack) => ownFrames(stack).length === 0)) return new Map();
    return new Map(
      stacks.map((stack) => [showLocation(primaryFrame(stack) ?? frame, ""), stack] as const),
    );
  }
}
