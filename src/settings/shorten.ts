const GAP = "...";

/** Leaves out the middle of a text that is too long, and never half a character. */
export function shortened(text: string, longest: number): string {
  if (text.length <= longest) return text;
  const kept = Math.floor((longest - GAP.length) / 2);
  const start = text.slice(0, kept).replace(/[\ud800-\udbff]$/, "");
  const end = text.slice(text.length - kept).replace(/^[\udc00-\udfff]/, "");
  return start + GAP + end;
}
