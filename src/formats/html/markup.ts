import { plainText } from "../../findings/plain-text";

/** HTML that is safe as it stands. */
export class Markup {
  constructor(readonly source: string) {}
}

type Content = Markup | string | number | false | undefined | readonly Content[];

function toSource(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (content === false || content === undefined) return "";
  if (typeof content === "number") return String(Math.round(content * 10) / 10);
  if (typeof content !== "string") return content.map(toSource).join("");
  return plainText(content).replace(/[&<>"']/g, (found) => `&#${found.charCodeAt(0)};`);
}

/** A template tag that escapes every string put into it, so that no name can become markup. */
export function markup(parts: TemplateStringsArray, ...contents: Content[]): Markup {
  return new Markup(parts.map((part, index) => part + toSource(contents[index])).join(""));
}
