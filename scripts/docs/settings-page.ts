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

A path means what it means to the program, also if it leads through \`/dev/fd\`, \`/proc/self\` or a link.

| \`log_filename\` names | Findings go |
|---|---|
| A descriptor, such as \`/dev/stderr\` or \`/dev/fd/3\` | Through that descriptor, which may be a file, a pipe or a socket. Nothing is emptied. |
| A file that the program writes, as after \`2>log\` | Through the program's descriptor, in order with the program's own output. |
| \`/dev/tty\` | To the program's terminal. |
| A FIFO | To its reader, which may be up to 2 s late and sees the end when the program exits. |
| Something that cannot be written | To stderr, after a warning. So does any finding whose write fails later, without one. |

The settings file and rule files may be descriptors too, including pipes such as the shell's \`<(...)\`. Keep the
descriptor open until it is read. A pipe serves only the first process that reads it.

## Syntax

\`\`\`ini
# Log every finding, and stop in the debugger.
vkpool_validation.debug_action = log, break
vkpool_validation.enable_message_limit = false
vkpool_validation.message_id_filter = 00049, VUID-vkResetCommandPool-commandPool-00040
\`\`\`

- A boolean is \`true\`, \`false\`, \`on\`, \`off\`, \`yes\`, \`no\` or a number. Commas or colons part the items of a list;
  on Windows, commas or semicolons.
- \`#\` starts a comment. Put quotes around a path that holds \`#\`, a comma or a colon.
- Letter case, spaces, quotes, a byte-order mark, UTF-16 and CRLF make no difference. A value in a legacy code page is refused unless it is ASCII.
- The last line for a key wins. Other layers' keys are left alone.

A wrong key or value is ignored, and draws a warning with the id \`VALIDATION-SETTINGS\` that names its file,
its line and the nearest right one. So does an item of \`message_id_filter\` that matches nothing. \`vkpool doctor\` lists the same problems without running your program.

## Limits

| What | Limit | Past it |
|---|---|---|
| A settings file | ${LARGEST_FILE_MIB} MiB, and ${count(MOST_LINES)} lines | It is ignored, with a warning |
| A line for vkpool | ${count(LONGEST_LINE)} characters | It is ignored, with a warning |
| A rule file | ${LARGEST_FILE_MIB} MiB | It is not loaded, and \`vkpool run\` exits with 2 |
| Rule files | 1000 | None is loaded, and \`vkpool run\` exits with 2 |
| The wait for a pipe's writer to close it | ${PIPE_SECONDS} s | As for a file that is too large |
| Warnings about keys and values; about the filter | ${MOST_PROBLEMS} each | The rest are counted |
| Rule files that are named as not loading | 10 | The rest are counted |
| Unknown items of \`message_id_filter\` | ${MOST_COMPARED_ITEMS} | The rest mute all the same, but their spelling is not checked |
| A value in a warning; a whole warning, or what a rule throws | 120; 1000 characters | Its middle is left out |
| A message, as text or JSON | 64 KiB | Its longest texts and lists are shortened, and a note says so. JSON stays valid |

A device such as \`/dev/zero\`, a socket, or a FIFO that the program does not hold open is refused like a file that is too
large. \`VK_LAYER_SETTINGS_PATH=/dev/null\` counts as unset.

\`checker_timeout_ms\` starts anew with each call that the checker gets through. It grows by 1 s for each 8 MiB that the checker
holds beyond 32 MiB, or about 10,000 command buffers. While a rule file loads, it grows by 1 s for each 20,000 characters.
`;
}
