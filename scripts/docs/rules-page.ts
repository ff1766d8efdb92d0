import { CATALOGUE, condenseIds, type RuleDescription } from "../../src/cli/rule-catalogue";
import { specLink } from "../../src/vulkan/spec-links";

function section({
  name,
  summary,
  explanation,
  help,
  severity,
  ids,
  enabledBy,
}: RuleDescription): string {
  const items = condenseIds(ids).map(({ text, standsFor }) => {
    if (standsFor !== undefined) return `- \`${text}\`, for ${standsFor}`;
    const link = specLink(text);
    return link === undefined ? `- \`${text}\`` : `- [${text}](${link})`;
  });
  const condition =
    enabledBy === undefined
      ? ""
      : ` Checked only while the [setting](settings.md) \`${enabledBy}\` is on.`;
  const why = explanation === summary ? "" : `${explanation}\n\n`;
  return `## ${name}\n\n**${severity}**: ${summary}.${condition}\n\n${why}**Help**: ${help}.\n\n${items.join("\n")}\n`;
}

export function rulesPage(): string {
  const rows = CATALOGUE.map(
    ({ name, severity, summary }) => `| [${name}](#${name}) | ${severity} | ${summary} |`,
  );
  return `# Rules

\`vkpool explain ID\` prints the same for a VUID, its five digits or a rule's name. The setting
[\`message_id_filter\`](settings.md) mutes a rule or one of its ids.

| Rule | Severity | Finds |
|---|---|---|
${rows.join("\n")}

${CATALOGUE.map(section).join("\n")}`;
}
