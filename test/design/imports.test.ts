import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { importFaults } from "../../scripts/import-graph";

function faultsIn(files) {
  const root = mkdtempSync(join(tmpdir(), "vkpool-imports-"));
  try {
    for (const folder of ["src", "rules", "scripts", "layer"]) mkdirSync(join(root, folder));
    for (const [path, text] of Object.entries<string>(files)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
    return importFaults(root);
  } finally {
    rmSync(root, { recursive: true });
  }
}

test("C may include from an earlier folder, but not from a later one", () => {
  const headers = { "layer/os/a.h": "", "layer/hooks/b.h": "" };
  expect(faultsIn({ ...headers, "layer/hooks/c.c": '#include "os/a.h"' })).toEqual([]);
  expect(faultsIn({ ...headers, "layer/os/c.c": '#include "hooks/b.h"' })).toEqual([
    "layer/os/c includes layer/hooks/b, from a later folder",
  ]);
});

test("a new folder of the shim must be given a place", () => {
  expect(faultsIn({ "layer/misc/a.c": "" })).toEqual([
    "layer/misc/a is in a folder that has no place in the order",
  ]);
});

test("two C files may not use each other's headers", () => {
  const files = { "layer/os/a.h": "", "layer/os/b.h": "", "layer/os/a.c": '#include "os/b.h"' };
  expect(faultsIn(files)).toEqual([]);
  expect(faultsIn({ ...files, "layer/os/b.c": '#include "os/a.h"' })).toEqual([
    "a circle: layer/os/a -> layer/os/b -> layer/os/a",
  ]);
});

test("a circle of type imports is a circle", () => {
  expect(
    faultsIn({
      "src/a.ts": 'import type { B } from "./b";',
      "src/b/index.ts": 'import type { A } from "../a";',
    }),
  ).toEqual(["a circle: src/a -> src/b/index -> src/a"]);
});
