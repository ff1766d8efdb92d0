// With VKPOOL_TEST_COVERAGE set, the checker and the command record which of their lines run.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { COVERAGE, ROOT } from "../../scripts/paths";

const isOn = Boolean(process.env.VKPOOL_TEST_COVERAGE);
if (isOn) mkdirSync(join(COVERAGE, "processes"), { recursive: true });

/** Variables for a program, so that its checker records. */
export const CHECKER_COVERAGE: NodeJS.ProcessEnv = isOn
  ? {
      VK_VKPOOL_VALIDATION_NODE_PATH: join(ROOT, "scripts/coverage/node"),
      VKPOOL_TEST_NODE: process.execPath,
    }
  : {};

/** Options for the Node that runs the command. */
export const COMMAND_COVERAGE = isOn ? ["--require", join(ROOT, "scripts/coverage/record.js")] : [];
