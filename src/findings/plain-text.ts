// Control characters, line separators and the marks that reorder text.
const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]|\p{Cs}/gu;
const SHORT_FORMS: Record<string, string | undefined> = { "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** Text from the program, made safe for one line of a terminal or a CI log. */
export function plainText(text: string): string {
  return (
    text
      .replace(
        UNPRINTABLE,
        (found) => SHORT_FORMS[found] ?? `\\u{${found.charCodeAt(0).toString(16)}}`,
      )
      // CI runners take these for commands anywhere in a line, and "::" at its start.
      .replace(/##(?=\w*\[)/g, "#\\#")
      .replace(/^(\s*):(?=:)/, "$1\\:")
  );
}
