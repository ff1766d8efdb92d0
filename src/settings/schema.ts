// The one source of the settings' checks, their manual and the manifest's block for vkconfig.
import { DEFAULT_SETTINGS, type Settings } from "./defaults";

/** For FLAGS: what each means, and how the Khronos layer spells it if that differs. */
type Choices = Record<string, { description: string; khronos?: string }>;

export interface SettingInfo {
  label: string;
  description: string;
  /** As vkconfig names it. It also decides how text is read. */
  type: "BOOL" | "INT" | "FLAGS" | "LIST" | "SAVE_FILE" | "LOAD_FILE";
  choices?: Choices;
  range?: { min: number; max: number };
}

const toggle = (label: string, description: string): SettingInfo => ({
  label,
  description,
  type: "BOOL",
});

const integer = (label: string, min: number, max: number, description: string): SettingInfo => ({
  label,
  description,
  type: "INT",
  range: { min, max },
});

const flags = (label: string, description: string, choices: Choices): SettingInfo => ({
  label,
  description,
  type: "FLAGS",
  choices,
});

const action = (name: string, description: string): { description: string; khronos: string } => ({
  description,
  khronos: `VK_DBG_LAYER_ACTION_${name}`,
});

const SETTINGS: Record<SettingKey, SettingInfo> = {
  debug_action: flags("Debug action", "What the layer does with a finding.", {
    default: action(
      "DEFAULT",
      "Take the other actions only while the program has no callback of its own.",
    ),
    log: action("LOG_MSG", "Write the finding to `log_filename`."),
    break: action(
      "BREAK",
      "Stop in the debugger inside the offending call: SIGTRAP on Linux, `DebugBreak` on Windows.",
    ),
    fail: action("FAIL", "Keep the call from the driver; it returns VK_ERROR_VALIDATION_FAILED."),
    ignore: action("IGNORE", "No effect; alone, it turns the log off."),
    callback: action("CALLBACK", "No effect: callbacks are always called."),
    debug_output: action(
      "DEBUG_OUTPUT",
      "On Windows, pass the finding to `OutputDebugString`. No effect on Linux.",
    ),
  }),
  log_filename: {
    label: "Log file",
    type: "SAVE_FILE",
    description:
      "Where the log goes: `stderr`, `stdout`, or a path. Each process empties a file once, unless it has that file open for writing. A relative path starts at the program's working directory.",
  },
  report_flags: flags(
    "Severities",
    "Which findings `debug_action` applies to. Callbacks have their own filters.",
    {
      error: { description: "Breaches of the specification." },
      warn: { description: "Legal but harmful use, and wrong settings." },
      perf: { description: "Performance advice." },
      info: { description: "No effect: no finding has this severity." },
      verbose: { description: "No effect." },
      debug: { description: "No effect." },
    },
  ),
  message_id_filter: {
    label: "Muted messages",
    type: "LIST",
    description:
      "Findings to drop from the log, callbacks and reports. Each item is a full id, its hash in hex or decimal, a VUID's five digits, or a rule's name.",
  },
  enable_message_limit: toggle("Limit repeats", "Whether `duplicate_message_limit` applies."),
  duplicate_message_limit: integer(
    "Repeat limit",
    0,
    2 ** 32 - 1,
    "How often one id is logged or passed to callbacks; 0 is no limit. Past it, reports still count, `fail` and `break` still act, and a callback that refused the last message that it heard still refuses the call.",
  ),
  message_format_json: toggle("JSON messages", "Write each message as JSON instead of text."),
  error_exit_code: integer(
    "Exit code on error",
    0,
    255,
    "What a process with an error exits with, so that its test fails; 0 leaves the code alone. Under `vkpool run` it follows `--fail-on` and `--baseline`.",
  ),
  thread_safety: toggle(
    "Thread safety",
    "Report two threads that use one pool or queue at the same time.",
  ),
  race_hunt: toggle(
    "Hunt races",
    "Linger in a call on a pool or queue that another thread has just used, so that a thread without a lock walks in. Only true overlaps are reported. Needs `thread_safety`.",
  ),
  full_stacks: toggle(
    "Full stacks",
    "Record a stack with every call, so that earlier calls show your code behind a wrapper such as Vulkan-Hpp or ash. Slower.",
  ),
  pool_advice: toggle(
    "Advice on pools",
    "When a pool is destroyed, give advice on its flags and lifetime from how it was used.",
  ),
  growth_threshold: integer(
    "Growth threshold",
    1,
    2 ** 31 - 1,
    "The number of live buffers at which a pool that keeps growing draws a warning.",
  ),
  always_ask: toggle(
    "Always ask",
    "Wait for the checker's verdict on every call, and run every rule without its preconditions. Slower, with the same findings.",
  ),
  checker_timeout_ms: integer(
    "Checker timeout",
    100,
    2 ** 31 - 1,
    "How many milliseconds a call waits for a silent checker before the program runs on unchecked.",
  ),
  rules: {
    label: "Rule files",
    type: "LOAD_FILE",
    description:
      "Files with rules of your own. A relative path in a settings file starts at that file's folder. Never taken from a file that was merely found in the working directory.",
  },
  node_path: {
    label: "Node",
    type: "LOAD_FILE",
    description:
      "The Node executable that runs the checker; by default the one from `vkpool run` or `vkpool install`, or the first on PATH. Read from the environment only.",
  },
};

export type SettingKey = keyof Settings;
export const SETTING_KEYS = Object.keys(DEFAULT_SETTINGS) as SettingKey[];

export const infoOf = (key: SettingKey): SettingInfo => SETTINGS[key];

export const isSettingKey = (key: string): key is SettingKey => Object.hasOwn(SETTINGS, key);

export const takesAnyText = (key: SettingKey): boolean =>
  ["LIST", "SAVE_FILE", "LOAD_FILE"].includes(SETTINGS[key].type);

export function isValueOf(key: SettingKey, value: unknown): boolean {
  const { type, range, choices } = SETTINGS[key];
  if (type === "BOOL") return typeof value === "boolean";
  if (range)
    return Number.isInteger(value) && Number(value) >= range.min && Number(value) <= range.max;
  if (!Array.isArray(DEFAULT_SETTINGS[key])) return typeof value === "string";
  const isItem = (item: unknown): boolean =>
    typeof item === "string" && (choices ? Object.hasOwn(choices, item) : item !== "");
  return Array.isArray(value) && value.every(isItem);
}
