// One VkInstance: its settings, and the rules and messages that follow from them.
import { BUILT_IN_RULES } from "../../rules";
import { Engine, type Violation } from "../engine/engine";
import type { Rule } from "../engine/rule";
import type { Call } from "../model/calls";
import type { Instance } from "../model/device";
import { DEFAULT_SETTINGS, type Settings } from "../settings/defaults";
import { loadSettings, type SettingProblem, type SettingSources } from "../settings/load";
import { isFiltered } from "../settings/message-filter";
import { messageOf } from "./error-text";
import { Messages, openLogFile } from "./messages";
import type { Reporter } from "./reporter";

/** What all instances of a process share. */
export interface Surroundings {
  readonly reporter: Reporter;
  /** The package's main file, for users' rules to import. */
  readonly packageEntry: string;
  readonly setTimeout: (milliseconds: number) => void;
}

const brokenRules = new Set<Rule>();

function prepareLogFile({ log_filename: path, debug_action: actions }: Settings): SettingProblem[] {
  try {
    if (actions.includes("log") && path !== "stderr" && path !== "stdout") openLogFile(path);
    return [];
  } catch (error) {
    return [
      {
        message: `log_filename cannot be written, so findings go to stderr: ${messageOf(error)}`,
        help: "name a file in a folder that exists and is writable",
      },
    ];
  }
}

export class CheckedInstance implements Instance {
  settings = DEFAULT_SETTINGS;
  engine = new Engine([], () => undefined);
  messages = new Messages(DEFAULT_SETTINGS, { directory: "", colour: false });

  constructor(
    private readonly sources: SettingSources,
    private readonly stderrIsTerminal: boolean,
  ) {}

  /** The shim has this done before it asks about any call. Returns what is wrong with the settings. */
  async configure(surroundings: Surroundings): Promise<Violation[]> {
    const { settings, problems } = await loadSettings(this.sources);
    this.settings = settings;
    surroundings.setTimeout(settings.checker_timeout_ms);
    const { environment, directory } = this.sources;
    const colour = this.stderrIsTerminal && !environment.NO_COLOR && environment.TERM !== "dumb";
    this.messages = new Messages(settings, { directory, colour });

    const rules = [...BUILT_IN_RULES];
    for (const path of new Set(settings.rules)) {
      const { rulesIn } = await import("./rule-files.js");
      rules.push(...(await rulesIn(path, surroundings)));
    }
    const isOn = (rule: Rule): boolean =>
      !brokenRules.has(rule) && (rule.enabledBy === undefined || settings[rule.enabledBy]);
    this.engine = new Engine(rules.filter(isOn), (rule, error) => {
      if (brokenRules.has(rule)) return;
      brokenRules.add(rule);
      surroundings.reporter.problem(
        `rule ${rule.name} threw and is switched off: ${messageOf(error)}`,
      );
    });
    return this.unfiltered(
      [...problems, ...prepareLogFile(settings)].map((problem) => ({
        ...problem,
        rule: "settings",
        id: "VALIDATION-SETTINGS",
        severity: "warning",
        objects: [],
      })),
    );
  }

  /** `clean` means that no rule objected, whatever the filter hides. */
  judge(call: Call): { violations: Violation[]; clean: boolean } {
    const found = this.engine.judge(call);
    return { violations: this.unfiltered(found), clean: found.length === 0 };
  }

  private unfiltered(violations: Violation[]): Violation[] {
    const filter = this.settings.message_id_filter;
    return filter.length === 0
      ? violations
      : violations.filter(({ id, rule }) => !isFiltered(filter, id, rule));
  }
}
