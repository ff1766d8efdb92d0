// One VkInstance: its settings, and the rules and messages that follow from them.
import { BUILT_IN_RULES } from "../../rules";
import { Engine, type Violation } from "../engine/engine";
import type { Rule } from "../engine/rule";
import type { Instance } from "../model/device/device";
import { DEFAULT_SETTINGS, type Settings } from "../settings/defaults";
import { checkFilter } from "../settings/filter-check";
import { loadSettings, type SettingProblem, type SettingSources } from "../settings/load";
import { isFiltered } from "../settings/message-filter";
import { portablePath } from "../system/paths";
import { messageOf, placeOfThrow } from "./rule-files/error-text";
import { prepareLog, type Log } from "./output/log-file";
import { Messages } from "./output/messages";
import type { RuleOutput } from "./rule-files/output";
import type { Surroundings } from "./surroundings";

const LATE_READER_MILLISECONDS = 2000;

const brokenRules = new Set<Rule>();

async function chooseLog(
  settings: Settings,
  programId: number,
): Promise<{ log: Log; problems: SettingProblem[] }> {
  if (!settings.debug_action.includes("log")) return { log: "stderr", problems: [] };
  const patience = Math.min(LATE_READER_MILLISECONDS, settings.checker_timeout_ms / 2);
  try {
    return { log: await prepareLog(settings.log_filename, programId, patience), problems: [] };
  } catch (error) {
    const message = `log_filename cannot be written, so findings go to stderr: ${messageOf(error)}`;
    const help = "name a file in a folder that exists and is writable";
    return { log: "stderr", problems: [{ message, help }] };
  }
}

/** Whether the precomputed cache, which is made under the defaults, holds under these settings too. */
export const fitsPrecomputed = (settings: Settings): boolean =>
  !settings.always_ask &&
  settings.rules.length === 0 &&
  settings.growth_threshold === DEFAULT_SETTINGS.growth_threshold &&
  BUILT_IN_RULES.every(
    ({ enabledBy }) => !enabledBy || DEFAULT_SETTINGS[enabledBy] || !settings[enabledBy],
  );

/** It begins with the defaults, and keeps them if the shim sees that nothing is set. */
export class CheckedInstance implements Instance {
  settings = DEFAULT_SETTINGS;
  engine: Engine;
  messages: Messages;

  constructor(
    private readonly sources: SettingSources,
    private readonly stderrIsTerminal: boolean,
    private readonly surroundings: Surroundings,
  ) {
    this.engine = this.engineFor(BUILT_IN_RULES);
    this.messages = this.messagesTo("stderr");
  }

  /** The shim has this done before it asks about any call. Returns what is wrong with the settings. */
  async configure(output: RuleOutput): Promise<Violation[]> {
    const { sources, surroundings } = this;
    const { settings, problems } = loadSettings(sources, surroundings.programId);
    this.settings = settings;
    surroundings.patience.setTimeout(settings.checker_timeout_ms);
    const { log, problems: logProblems } = await chooseLog(settings, surroundings.programId);
    this.messages = this.messagesTo(log);

    let rules: readonly Rule[] = BUILT_IN_RULES;
    let files: Map<Rule, string> | undefined;
    if (settings.rules.length > 0) {
      const { rulesIn } = await import("./rule-files/load.js");
      files = await rulesIn(settings.rules, sources, surroundings, output);
      rules = [...rules, ...files.keys()];
    }
    this.engine = this.engineFor(rules, files);
    const filter = settings.message_id_filter;
    if (filter.length > 0) {
      const isOpen = settings.rules.length > 0 || surroundings.reporter.terms.layers.length > 0;
      problems.push(...checkFilter(filter, rules, isOpen));
    }
    return this.unfiltered(
      [...problems, ...logProblems].map((problem) => ({
        ...problem,
        rule: "settings",
        id: "VALIDATION-SETTINGS",
        severity: "warning",
        objects: [],
      })),
    );
  }

  unfiltered<Each extends Violation>(violations: Each[]): Each[] {
    const filter = this.settings.message_id_filter;
    return filter.length === 0
      ? violations
      : violations.filter(({ id, rule }) => !isFiltered(filter, id, rule));
  }

  private messagesTo(log: Log): Messages {
    const { environment, directory } = this.sources;
    const colour = this.stderrIsTerminal && !environment.NO_COLOR && environment.TERM !== "dumb";
    return new Messages(this.settings, { directory: portablePath(directory), colour }, log);
  }

  private engineFor(rules: readonly Rule[], files?: ReadonlyMap<Rule, string>): Engine {
    const isOn = (rule: Rule): boolean =>
      !brokenRules.has(rule) && (rule.enabledBy === undefined || this.settings[rule.enabledBy]);
    const onBrokenRule = (rule: Rule, error: unknown): void => {
      if (brokenRules.has(rule)) return;
      brokenRules.add(rule);
      const { packageEntry, reporter } = this.surroundings;
      const file = files?.get(rule);
      const place = file === undefined ? "" : ` (at ${placeOfThrow(error, packageEntry) ?? file})`;
      reporter.problem(`rule ${rule.name} threw and is switched off: ${messageOf(error)}${place}`);
    };
    return new Engine(rules.filter(isOn), onBrokenRule, new Set(BUILT_IN_RULES));
  }
}
