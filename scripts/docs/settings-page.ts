import { DEFAULT_SETTINGS } from "../../src/settings/defaults";
import { LONGEST_LINE, MOST_LINES } from "../../src/settings/file";
import { MOST_COMPARED_ITEMS } from "../../src/settings/filter-check";
import { MOST_PROBLEMS } from "../../src/settings/problems";
import { SETTING_KEYS, infoOf, type SettingKey } from "../../src/settings/schema";
import { LARGEST_FILE_MIB, PIPE_SECONDS } from "../../src/settings/user-file";

const KINDS = {
  BOOL: "boolean",
  INT: "number",
  FLAGS: "list",
  LIST: "list",
  SAVE_FILE: "path",
  LOAD_FILE: "path",
};

const count = (number: number): string => number.toLocaleString("en-US");

function row(key: SettingKey): string {
  const { type, range, description } = infoOf(key);
  const kind = range ? `${range.min} to ${range.max}` : key === "rules" ? "paths" : KINDS[type];
  const initial = String(DEFAULT_SETTINGS[key]);
  return `| \`${key}\` | ${kind} | ${initial && `\`${initial}\``} | ${description} |`;
}

function choicesSection(key: SettingKey): string {
  const choices = Object.entries(infoOf(key).choices ?? {});
  if (choices.length === 0) return "";
  const items = choices.map(
    ([flag, { description, khronos }]) =>
      `- \`${flag}\`${khronos ? ` or \`${khronos}\`` : ""}: ${description}`,
  );
  return `### ${key}\n\n${items.join("\n")}\n\n`;
}

export function settingsPage(): string {
  return `# Settings

Settings work with or without \`vkpool run\`, and each instance has its own. A file is read at
the first call on one of its devices, so it must last until then. Keys that the
Khronos validation layer also has keep their meaning, but are read only under vkpool's own prefix.

## Sources

For each key, the first source that has a value wins. Lists are not merged, and an empty value counts as unset.

1. The environment: \`VK_VKPOOL_VALIDATION_DEBUG_ACTION=log,break\`.
2. \`vk_layer_settings.txt\`: \`vkpool_validation.debug_action = log,break\`.
3. A \`VkLayerSettingsCreateInfoEXT\` in the \`pNext\` of \`VkInstanceCreateInfo\`, with \`pLayerName\` set to
   \`VK_LAYER_VKPOOL_validation\`. It is read even if \`VK_EXT_layer_settings\` is not enabled, because older
   loaders, such as 1.3.239, reject that name.

Only the first of these files is read:

1. \`vulkan/settings.d/vk_layer_settings.txt\` under \`$XDG_DATA_HOME\` or \`~/.local/share\`, which vkconfig writes. On Windows,
   the first that \`Software\\Khronos\\Vulkan\\Settings\` lists in the registry.
2. \`$VK_LAYER_SETTINGS_PATH\`: a file, or a folder that holds \`vk_layer_settings.txt\`.
3. \`vk_layer_settings.txt\` in the program's working directory.

## Keys

| Key | Value | Default | Meaning |
|---|---|---|---|
${SETTING_KEYS.map(row).join("\n")}

${SETTING_KEYS.map(choicesSection).join("")}## Paths

A path means what it means to the program, even through \`/dev/fd\`, \`/proc/self\` or \`/dev/tty\`. If \`log_filename\` names a
descriptor, or a file that the program writes, findings go through that descriptor, in order with the program's output.
A FIFO's reader may be up to 2 s late. What cannot be written goes to stderr.

Settings and rule files may be pipes, such as the shell's \`<(...)\`. A pipe serves only the first process that reads it.

## Syntax

\`\`\`ini
# Log every finding, and stop in the debugger.
vkpool_validation.debug_action = log, break
vkpool_validation.enable_message_limit = false
vkpool_validation.message_id_filter = 00049, VUID-vkResetCommandPool-commandPool-00040
\`\`\`

- A boolean is \`true\`, \`false\`, \`on\`, \`off\`, \`yes\`, \`no\` or a number. Commas or colons (on Windows, semicolons) part a list.
- \`#\` starts a comment. Put quotes around a path that holds \`#\`, a comma or a colon.
- Letter case, spaces, quotes, a byte-order mark, UTF-16 and CRLF make no difference. A value in a legacy code page is refused unless it is ASCII.
- The last line for a key wins. Other layers' keys are left alone.

A wrong key or value is ignored, with a \`VALIDATION-SETTINGS\` warning that names its line and the nearest right one.
\`vkpool doctor\` lists the same problems.

## Limits

| What | Limit | Past it |
|---|---|---|
| A settings file | ${LARGEST_FILE_MIB} MiB, and ${count(MOST_LINES)} lines of ${count(LONGEST_LINE)} characters | The file or line is ignored, with a warning |
| Rule files | 1000, of ${LARGEST_FILE_MIB} MiB each | They are not loaded, and \`vkpool run\` exits with 2 |
| The wait for a pipe's end | ${PIPE_SECONDS} s | As for a file that is too large |
| Warnings about settings | ${MOST_PROBLEMS} of a kind | The rest are counted |
| Unknown items of \`message_id_filter\` | ${MOST_COMPARED_ITEMS} | The rest still mute, but their spelling is not checked |

A device, a socket, or a FIFO that the program does not hold open is refused. \`VK_LAYER_SETTINGS_PATH=/dev/null\` counts as unset.

\`checker_timeout_ms\` starts anew with each call that the checker gets through. It grows by 1 s for about each 10,000 command buffers,
and while a rule file loads, for each 20,000 characters.
`;
}
