// Loading the checker from the bytecode that the build made of it, which saves parsing at each start.
import { readFileSync } from "fs";
import { basename } from "path";
import { Script } from "vm";

export const cachePathOf = (bundle: string): string => `${bundle}.cache`;

export function compileBundle(bundle: string, cachedData?: Buffer): Script {
  return new Script(`(function (module, require) {${readFileSync(bundle, "utf8")}\n})`, {
    // The cache holds this name, and is shipped.
    filename: basename(bundle),
    cachedData,
  });
}

function readCache(bundle: string): Buffer | undefined {
  try {
    return readFileSync(cachePathOf(bundle));
  } catch {
    return undefined;
  }
}

/** V8 ignores a cache that another version of it made, and parses the source. */
export function loadCached(bundle: string, requireFunction: NodeJS.Require): unknown {
  const loaded = { exports: {} };
  const define = compileBundle(bundle, readCache(bundle)).runInThisContext() as (
    module: object,
    require: NodeJS.Require,
  ) => void;
  define(loaded, requireFunction);
  return loaded.exports;
}
