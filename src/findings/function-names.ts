// A function's name without what compilers, demanglers and optimisation levels disagree about.

// Clones, ABI tags, Rust's hashes, and the namespace that has no name.
const DECORATIONS =
  / \[clone [^\][]*\]| \(\.[\w.]+\)|\.(constprop|isra|part|cold|lto_priv|llvm|__uniq)\b[.\d]*|\[abi:\w+\]|::h[\da-f]{16}$|\(anonymous namespace\)::/g;
const OPERATOR = /\boperator ?(\(\)|<=>|<<=?|>>=?|->\*?|[<>]=?)/g;
const OPENERS = new Map([
  [">", "<"],
  [")", "("],
]);
// An inlined lambda is known only as `operator()`.
const LAMBDA = /\{lambda|'lambda|\$_\d|\{\{closure\}\}|\{closure#/;
const LONGEST_SHOWN = 48;
const CACHED_NAMES = 20_000;

/** A bracket that pairs with none stays, and so do those around it. */
function withoutBracketed(text: string): string {
  const kept: string[] = [];
  let open: number[] = [];
  for (const piece of text.split(/([<>()])/)) {
    const [opener, start = -1] = [OPENERS.get(piece), open.at(-1)];
    if (opener !== undefined && kept[start] === opener) {
      kept.length = start;
      open.pop();
      continue;
    }
    if (opener !== undefined) open = [];
    else if (piece === "<" || piece === "(") open.push(kept.length);
    kept.push(piece);
  }
  return kept.join("");
}

function simplify(name: string): string {
  const operators: string[] = [];
  // A Rust method of a trait begins `<Type as Trait>::`.
  const text = name
    .replace(DECORATIONS, "")
    .replace(/^<([\w:]+)(?![\w:]).*>::/, "$1::")
    .replace(OPERATOR, (found) => `operator@${operators.push(found.replace(" ", "")) - 1}`);
  const words = withoutBracketed(text)
    .replace(/ (const|volatile|&+)(?= |::|$)/g, "")
    .trim();
  // The last word, but an operator's name may have several.
  const operator = words.search(/\boperator\b/);
  const last = words.slice(words.lastIndexOf(" ", operator < 0 ? Infinity : operator) + 1);
  if (LAMBDA.test(last)) return "operator()";
  return last.replace(/operator@(\d+)/g, (_, index: string) => operators[Number(index)] ?? "");
}

// Each comparison of stacks asks for the same few names.
const plainNames = new Map<string, string>();

/** Such as `engine::Queue::submit`: no result, parameters or template arguments. */
export function plainName(name: string): string {
  let plain = plainNames.get(name);
  if (plain !== undefined) return plain;
  if (plainNames.size >= CACHED_NAMES) plainNames.clear();
  plainNames.set(name, (plain = simplify(name)));
  return plain;
}

/** An inlined function may have lost its namespace and its class. */
export function isSameName(one: string, other: string): boolean {
  return one === other || one.endsWith(`::${other}`) || other.endsWith(`::${one}`);
}

export function showName(name: string | undefined): string {
  if (name === undefined) return "??";
  return name.length > LONGEST_SHOWN ? plainName(name) || name : name;
}
