// A function's name without what compilers, demanglers and optimisation levels disagree about.

// Clones, ABI tags, Rust's hashes, and the namespace that has no name.
const DECORATIONS =
  / \[clone [^\]]*\]| \(\.[\w.]+\)|\.(constprop|isra|part|cold|lto_priv|llvm|__uniq)\b[.\d]*|\[abi:\w+\]|::h[\da-f]{16}$|\(anonymous namespace\)::/g;
const OPERATOR = /\boperator ?(\(\)|<=>|<<=?|>>=?|->\*?|[<>]=?)/g;
const BRACKETED = /<[^<>()]*>|\([^<>()]*\)/g;
// An inlined lambda is known only as `operator()`.
const LAMBDA = /^.*(\{lambda|'lambda|\$_\d|\{\{closure\}\}|\{closure#).*$/;
const LONGEST_SHOWN = 48;

/** Such as `engine::Queue::submit`: no result, parameters or template arguments. */
export function plainName(name: string): string {
  const operators: string[] = [];
  // A Rust method of a trait begins `<Type as Trait>::`.
  let text = name
    .replace(DECORATIONS, "")
    .replace(/^<([\w:]+).*>::/, "$1::")
    .replace(OPERATOR, (found) => `operator@${operators.push(found.replace(" ", "")) - 1}`);
  for (let before = ""; before !== text;) [before, text] = [text, text.replace(BRACKETED, "")];
  const words = text.replace(/ (const|volatile|&+)(?= |::|$)/g, "").trim();
  const last = /\S*\boperator\b.*|\S*$/.exec(words)?.[0] ?? "";
  return last
    .replace(LAMBDA, "operator()")
    .replace(/operator@(\d+)/g, (_, index: string) => operators[Number(index)] ?? "");
}

/** An inlined function may have lost its namespace and its class. */
export function isSameName(one: string, other: string): boolean {
  return one === other || one.endsWith(`::${other}`) || other.endsWith(`::${one}`);
}

export function showName(name: string | undefined): string {
  if (name === undefined) return "??";
  return name.length > LONGEST_SHOWN ? plainName(name) || name : name;
}
