// `vkpool explain`: what a rule checks, why, and how to mend a finding.
import { paint } from "../findings/text";
import { namesId } from "../settings/message-filter";
import { nearest } from "../settings/nearest";
import { specLink } from "../vulkan/spec-links";
import { CATALOGUE, condenseIds, type RuleDescription } from "./rule-catalogue";
import { UsageError, wantsColour } from "./terminal";

const LINE_PIECES = /\S.{0,94}(?=\s|$)|\S+/g;

const OTHER_LAYER =
  "khronos_validation stands for the messages of the Khronos layer, which `vkpool run --with-layer` gathers. Each names its VUID, which message_id_filter can mute.";

const wrap = (text: string): string =>
  text
    .split("\n")
    .map((line) => (line.match(LINE_PIECES) ?? []).join("\n"))
    .join("\n");

function describe(rule: RuleDescription, ids: readonly string[]): string {
  const idLines = condenseIds(ids).flatMap(({ text, standsFor }) => {
    if (standsFor !== undefined) return [`${text} (${standsFor})`];
    const link = specLink(text);
    return link === undefined ? [text] : [text, `    ${link}`];
  });
  const headline = `${rule.severity}[${rule.name}]: ${rule.summary}`;
  return [
    paint(headline, "1", { colour: wantsColour(process.stdout) }),
    wrap(rule.explanation),
    wrap(`help: ${rule.help}`),
    ...(rule.enabledBy === undefined
      ? []
      : [`Checked only while the setting ${rule.enabledBy} is on.`]),
    idLines.join("\n"),
  ].join("\n\n");
}

function listRules(): string {
  const width = Math.max(...CATALOGUE.map(({ name }) => name.length));
  return CATALOGUE.map(({ name, summary }) => `${name.padEnd(width)}  ${summary}`).join("\n");
}

export function explain(given: string | undefined): string {
  if (given === undefined) return listRules();
  const query = given
    .trim()
    .replace(/^(\w*\[)?\s*(.*?)\s*[\]:,]*$/, "$2")
    .replace(/^\d{1,4}$/, (digits) => digits.padStart(5, "0"));
  if (query.toLowerCase() === "khronos_validation") return wrap(OTHER_LAYER);
  const found = CATALOGUE.flatMap((rule) => {
    const ids =
      rule.name === query.toLowerCase() ? rule.ids : rule.ids.filter((id) => namesId(query, id));
    return ids.length === 0 ? [] : [describe(rule, ids)];
  });
  if (found.length > 0) return found.join("\n\n");
  const known = CATALOGUE.flatMap(({ name, ids }) =>
    /^(VUID|UNASSIGNED)/i.test(query) ? ids : name,
  );
  const guess = /^\d*$/.test(query) ? "" : `did you mean ${nearest(query, known)}? `;
  throw new UsageError(
    `no built-in rule has the name or id "${given}"; ${guess}\`vkpool explain\` lists the rules`,
  );
}
