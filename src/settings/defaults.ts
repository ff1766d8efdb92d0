// The settings and their defaults. schema.ts describes them.

export type DebugAction =
  "default" | "log" | "break" | "fail" | "ignore" | "callback" | "debug_output";
export type ReportFlag = "error" | "warn" | "perf" | "info" | "verbose" | "debug";

export interface Settings {
  debug_action: readonly DebugAction[];
  /** "stderr", "stdout", or an absolute path. */
  log_filename: string;
  report_flags: readonly ReportFlag[];
  message_id_filter: readonly string[];
  enable_message_limit: boolean;
  duplicate_message_limit: number;
  message_format_json: boolean;
  error_exit_code: number;
  thread_safety: boolean;
  race_hunt: boolean;
  full_stacks: boolean;
  pool_advice: boolean;
  growth_threshold: number;
  always_ask: boolean;
  checker_timeout_ms: number;
  /** Absolute paths. */
  rules: readonly string[];
  node_path: string;
}

export const DEFAULT_SETTINGS: Readonly<Settings> = {
  debug_action: ["default", "log"],
  log_filename: "stderr",
  report_flags: ["error", "warn", "perf"],
  message_id_filter: [],
  enable_message_limit: true,
  duplicate_message_limit: 10,
  message_format_json: false,
  error_exit_code: 0,
  thread_safety: true,
  race_hunt: false,
  full_stacks: false,
  pool_advice: false,
  growth_threshold: 2000,
  always_ask: false,
  checker_timeout_ms: 10_000,
  rules: [],
  node_path: "",
};
