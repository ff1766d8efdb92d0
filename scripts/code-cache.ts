import { readFileSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { cacheHeading, cachePathOf, compileBundle } from "../src/checker/process/code-cache";

/** esbuild leaves regular expressions as they are, and one wide character slows decoding at each start. */
function rewriteAsAscii(bundle: string): Buffer {
  const escape = (wide: string): string => `\\u${wide.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const source = Buffer.from(readFileSync(bundle, "utf8").replace(/[\u0080-\uffff]/g, escape));
  writeFileSync(bundle, source);
  return source;
}

/** Compiles every function now, where V8 would leave each until its first call. */
export function writeCodeCache(bundle: string): void {
  const source = rewriteAsAscii(bundle);
  setFlagsFromString("--no-lazy");
  const script = compileBundle(bundle, source);
  // A cache is accepted only under the flags that it was written with.
  setFlagsFromString("--lazy");
  writeFileSync(
    cachePathOf(bundle),
    Buffer.concat([cacheHeading(source), script.createCachedData()]),
  );
}
