// One pass over JSON text, to refuse what would be slow or huge to parse, and to place what V8 does not.

const DEEPEST_NESTING = 32;
const MOST_ELEMENTS = 200_000;
const LONGEST_STRING = 1_000_000;

const WORDS = ["true", "false", "null"];
const SPACES = /[\s:]*/y;
const NUMBER = /-?\d[\d.eE+-]*/y;

export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < position; at = text.indexOf("\n", at + 1))
    line++;
  return line;
}

function lengthOf(pattern: RegExp, text: string, at: number): number {
  pattern.lastIndex = at;
  return pattern.test(text) ? pattern.lastIndex - at : 0;
}

/** With its quotes. It is not followed far beyond the limit. */
function stringLength(text: string, start: number): number {
  const end = Math.min(text.length, start + 2 * LONGEST_STRING);
  let at = start + 1;
  while (at < end && text[at] !== '"' && text[at] !== "\n") at += text[at] === "\\" ? 2 : 1;
  return at + 1 - start;
}

/** Throws if the text is past a limit. Gives the position of the first stray character, if any. */
export function scanJson(text: string): number | undefined {
  const commas: number[] = [];
  let at = 0;
  const refuse = (what: string): never => {
    throw new Error(`line ${lineAt(text, at)} has ${what}`);
  };
  while ((at += lengthOf(SPACES, text, at)) < text.length) {
    const first = text[at];
    let length = 1;
    if (first === '"') {
      length = stringLength(text, at);
      if (length - 2 > LONGEST_STRING) refuse(`a string of more than ${LONGEST_STRING} characters`);
    } else if (first === ",") {
      const count = (commas.pop() ?? 0) + 1;
      if (count >= MOST_ELEMENTS) refuse(`a list of more than ${MOST_ELEMENTS} elements`);
      commas.push(count);
    } else if (first === "{" || first === "[") {
      if (commas.push(0) > DEEPEST_NESTING)
        refuse(`more than ${DEEPEST_NESTING} levels of nesting`);
    } else if (first === "}" || first === "]") commas.pop();
    else {
      length =
        WORDS.find((word) => text.startsWith(word, at))?.length ?? lengthOf(NUMBER, text, at);
      if (length === 0) return at;
    }
    at += length;
  }
  return undefined;
}
