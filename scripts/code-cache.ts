import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { cachePathOf, compileBundle } from "../src/checker/code-cache";

/** Compiles every function now, where V8 would leave each until its first call. */
export function writeCodeCache(bundle: string): void {
  setFlagsFromString("--no-lazy");
  const script = compileBundle(bundle);
  // A cache is accepted only under the flags that it was written with.
  setFlagsFromString("--lazy");
  writeFileSync(cachePathOf(bundle), script.createCachedData());
}
