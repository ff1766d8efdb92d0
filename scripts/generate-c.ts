// Writes what follows from the wire format and the registry: C into build/generated, and the
// checker's tables into src.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { GENERATED_C, ROOT } from "./paths";
import { entryPoints, hooksHeader } from "./wire/entry-points";
import { extrasHeader } from "./wire/extras";
import { layoutJson, objectsJson } from "./wire/format";
import { wireHeader } from "./wire/header";
import { shapes, shapesHeader } from "./wire/shapes";

export { WIRE_ID } from "./wire/format";

const TABLES = {
  "src/bridge/generated/layout.json": layoutJson,
  "src/vulkan/generated/objects.json": objectsJson,
};
const FILES = {
  "vulkan_extras.h": extrasHeader,
  "hooks.h": hooksHeader,
  "wire.h": wireHeader,
  "shapes.h": shapesHeader,
  "shapes.c": shapes,
  "entry_points.c": entryPoints,
};

export function generateC(): void {
  rmSync(GENERATED_C, { recursive: true, force: true });
  mkdirSync(GENERATED_C, { recursive: true });
  for (const [name, lines] of Object.entries(FILES))
    writeFileSync(
      join(GENERATED_C, name),
      ["// Generated. Do not edit.", ...lines(), ""].join("\n"),
    );
  for (const [path, write] of Object.entries(TABLES)) {
    const text = write();
    if (readFileSync(join(ROOT, path), "utf8") !== text) writeFileSync(join(ROOT, path), text);
  }
}
