import { readFileSync, writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { cacheHeading, cachePathOf, compileBundle } from "../src/checker/code-cache";

/** Compiles every function now, where V8 would leave each until its first call. */
export function writeCodeCache(bundle: string): void {
  const source = readFileSync(bundle);
  setFlagsFromString("--no-lazy");
  const script = compileBundle(bundle, source);
  // A cache is accepted only under the flags that it was written with.
  setFlagsFromString("--lazy");
  writeFileSync(
    cachePathOf(bundle),
    Buffer.concat([cacheHeading(source), script.createCachedData()]),
  );
}
