// One VkInstance: its settings, and the rules and messages that follow from them.
import { BUILT_IN_RULES } from "../../rules";
import { Engine, type Violation } from "../engine/engine";
import type { Rule } from "../engine/rule";
import type { Instance } from "../model/device/device";
import { DEFAULT_SETTINGS, type Settings } from "../settings/defaults";
import { checkFilter } from "../settings/filter-check";
import { loadSettings, type SettingProblem, type SettingSources } from "../settings/load";
import { isFiltered } from "../settings/message-filter";
import { messageOf, placeOfThrow } from "./error-text";
import { prepareLog, type Log } from "./log-file";
import { Messages } from "./messages";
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

export class CheckedInstance implements Instance {
  settings = DEFAULT_SETTINGS;
  engine = new Engine([], () => undefined);
  messages = new Messages(DEFAULT_SETTINGS, { directory: "", colour: false }, "stderr");

  constructor(
    private readonly sources: SettingSources,
    private readonly stderrIsTerminal: boolean,
  ) {}

  /** The shim has this done before it asks about any call. Returns what is wrong with the settings. */
  async configure(surroundings: Surroundings): Promise<Violation[]> {
    const { settings, problems } = await loadSettings(this.sources, surroundings.programId);
    this.settings = settings;
    surroundings.setTimeout(settings.checker_timeout_ms);
    const { environment, directory } = this.sources;
    const colour = this.stderrIsTerminal && !environment.NO_COLOR && environment.TERM !== "dumb";
    const { log, problems: logProblems } = await chooseLog(settings, surroundings.programId);
    this.messages = new Messages(settings, { directory, colour }, log);

    const files = new Map<Rule, string>();
    for (const path of new Set(settings.rules)) {
      const { rulesIn } = await import("./rule-files.js");
      for (const rule of await rulesIn(path, surroundings)) files.set(rule, path);
    }
    const rules = [...BUILT_IN_RULES, ...files.keys()];
    const isOn = (rule: Rule): boolean =>
      !brokenRules.has(rule) && (rule.enabledBy === undefined || settings[rule.enabledBy]);
    this.engine = new Engine(rules.filter(isOn), (rule, error) => {
      if (brokenRules.has(rule)) return;
      brokenRules.add(rule);
      const file = files.get(rule);
      const place =
        file === undefined ? "" : ` (at ${placeOfThrow(error, surroundings.packageEntry) ?? file})`;
      surroundings.reporter.problem(
        `rule ${rule.name} threw and is switched off: ${messageOf(error)}${place}`,
      );
    });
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
}
