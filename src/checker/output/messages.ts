// What the program hears of a finding: the filter, the limit, the form, and where it goes.
import { BLANK_MESSAGE, type Message } from "../../bridge/reply";
import { MessageAction } from "../../bridge/wire-messages";
import type { Severity } from "../../engine/rule";
import { TrackedBuffer } from "../../model/commands/objects";
import { TrackedQueue } from "../../model/sync/queue";
import type { Finding } from "../../findings/schema";
import type { TextStyle } from "../../findings/text";
import {
  DEFAULT_SETTINGS,
  type DebugAction,
  type ReportFlag,
  type Settings,
} from "../../settings/defaults";
import { messageIdNumber } from "../../vulkan/message-id";
import type { Accusation } from "../reporting/finding";
import type { Log } from "./log-file";
import { messageAsJson, messageAsText } from "./message-text";
import { typeOf } from "../object-types";

/** `severity` and `type` are the bits of VK_EXT_debug_utils. */
const SEVERITIES: Record<Severity, { severity: number; type: number; flag: ReportFlag }> = {
  error: { severity: 0x1000, type: 2, flag: "error" },
  warning: { severity: 0x100, type: 2, flag: "warn" },
  performance: { severity: 0x100, type: 4, flag: "perf" },
};
/** A user's rule may make up any number of ids. Past this many, new ones have no limit. */
const COUNTED_IDS = 10_000;
/** As many as the shim passes on. */
const CALLBACK_OBJECTS = 16;

export type Admission = "yes" | "for the last time" | "no";

/** What decides who hears of one occurrence. */
export interface Hearing {
  readonly admitted: Admission;
  readonly hasCallbacks: boolean;
  /** The program's stderr is where `vkpool run` will print its summary. */
  readonly sharesStderr: boolean;
  readonly isKnown: boolean;
  readonly isRepeat: boolean;
}

function logAction(log: Log): number {
  if (log === "stderr") return MessageAction.Stderr;
  return log === "stdout" ? MessageAction.Stdout : MessageAction.File;
}

function stoppingActions(wanted: readonly DebugAction[]): number {
  return (
    (wanted.includes("break") ? MessageAction.Break : 0) |
    (wanted.includes("fail") ? MessageAction.Refuse : 0)
  );
}

/** The messages of one instance. */
export class Messages {
  private readonly counts = new Map<string, number>();

  constructor(
    private readonly settings: Readonly<Settings>,
    private readonly style: TextStyle,
    private readonly log: Log,
  ) {}

  get directory(): string {
    return this.style.directory;
  }

  get errorExitCode(): number {
    return this.settings.error_exit_code;
  }

  /** Counts an occurrence against the limit. */
  admit(id: string): Admission {
    const { enable_message_limit: limited, duplicate_message_limit: limit } = this.settings;
    if (!limited || limit === 0) return "yes";
    const count = (this.counts.get(id) ?? 0) + 1;
    if (count > 1 || this.counts.size < COUNTED_IDS) this.counts.set(id, count);
    return count < limit ? "yes" : count === limit ? "for the last time" : "no";
  }

  /** `isPrinted` is whether it stands in full where the run's summary will go. */
  compose(
    violation: Accusation,
    found: Finding,
    hearing: Hearing,
  ): { message?: Message; isPrinted: boolean } {
    if (hearing.admitted === "no") return { isPrinted: false };
    const isBeforeSummary =
      hearing.sharesStderr && this.log === "stderr" && !this.settings.message_format_json;
    const message = this.messageOf(violation, found, hearing);
    const actions =
      isBeforeSummary && this.isLeftToSummary(hearing)
        ? message.actions & ~MessageAction.Stderr
        : message.actions;
    const isPrinted = isBeforeSummary && (actions & MessageAction.Stderr) !== 0;
    return { message: { ...message, actions }, isPrinted };
  }

  /** The summary counts repeats. Whoever has set a limit wants to see that many. */
  private isLeftToSummary({ isKnown, isRepeat }: Hearing): boolean {
    const { enable_message_limit: limited, duplicate_message_limit: limit } = this.settings;
    return isKnown || (isRepeat && limited && limit === DEFAULT_SETTINGS.duplicate_message_limit);
  }

  private messageOf(violation: Accusation, found: Finding, hearing: Hearing): Message {
    const { settings } = this;
    const isLast = hearing.admitted === "for the last time";
    const limitNote = `this id has now been reported ${settings.duplicate_message_limit} times, and will not be again (setting \`duplicate_message_limit\`)`;
    const finding = isLast ? { ...found, notes: [...found.notes, limitNote] } : found;
    const queueLabels =
      violation.objects.find((object) => object instanceof TrackedQueue)?.labels.oldestFirst() ??
      [];
    const buffers = violation.objects.filter((object) => object instanceof TrackedBuffer);
    const bufferLabels =
      buffers
        .map((buffer) => buffer.labels?.oldestFirst() ?? [])
        .find((labels) => labels.length > 0) ?? [];
    const debugRegion = bufferLabels.map(({ name }) => name).join("::");
    const render = (colour: boolean): string =>
      settings.message_format_json
        ? messageAsJson(finding, debugRegion)
        : messageAsText(finding, { ...this.style, colour });

    const { severity, type } = SEVERITIES[finding.severity];
    const text = render(false);
    const ending = settings.message_format_json ? "\n" : "\n\n";
    const wanted = this.wantedActions(finding.severity, hearing.hasCallbacks);
    const actions =
      stoppingActions(wanted) |
      (wanted.includes("log") ? logAction(this.log) : 0) |
      (wanted.includes("debug_output") ? MessageAction.Debugger : 0) |
      (this.counts.has(finding.id) ? MessageAction.RememberVerdicts : 0);
    return {
      severity,
      type,
      text,
      queueLabels,
      bufferLabels,
      id: finding.id,
      idNumber: messageIdNumber(finding.id),
      // Another layer has called them itself.
      actions: violation.layer ? actions : actions | MessageAction.Callbacks,
      printed: (this.style.colour && actions & MessageAction.Stderr ? render(true) : text) + ending,
      file: typeof this.log === "string" ? undefined : this.log,
      objects: violation.objects.slice(0, CALLBACK_OBJECTS).map((object) => ({
        type: typeOf(object).value,
        handle: object.handle,
        name: object.name ?? "",
      })),
    };
  }

  /** Past the limit nothing is said, but the call fares as it did before. */
  composeSilent(violation: Accusation, hasCallbacks: boolean): Message[] {
    const { id, severity, layer } = violation;
    const actions =
      stoppingActions(this.wantedActions(severity, hasCallbacks)) |
      (hasCallbacks && !layer ? MessageAction.RepeatVerdicts : 0);
    if (actions === 0) return [];
    return [
      {
        ...BLANK_MESSAGE,
        actions,
        idNumber: messageIdNumber(id),
        severity: SEVERITIES[severity].severity,
      },
    ];
  }

  private wantedActions(severity: Severity, hasCallbacks: boolean): readonly DebugAction[] {
    const { debug_action: wanted, report_flags: flags } = this.settings;
    const yields = wanted.includes("default") && hasCallbacks;
    return yields || !flags.includes(SEVERITIES[severity].flag) ? [] : wanted;
  }
}

/** A line of vkpool's own for stderr, which is no finding. */
export function notice(printed: string): Message {
  return { ...BLANK_MESSAGE, actions: MessageAction.Stderr, printed };
}

/** Says nothing, and has the process exit with that code. */
export function exitWith(exitCode: number): Message {
  return { ...BLANK_MESSAGE, exitCode };
}
