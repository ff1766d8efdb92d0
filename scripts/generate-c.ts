// Writes what follows from the wire format and the registry: C into build/generated, and the
// checker's tables into src.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { version } from "../package.json";
import { GENERATED_C, ROOT } from "./paths";
import { entryPoints, hooksHeader } from "./wire/entry-points";
import { extrasHeader } from "./wire/extras";
import { WIRE_FORMAT, layoutJson, objectsJson } from "./wire/format";
import { wireHeader } from "./wire/header";
import { shapes, shapesHeader } from "./wire/shapes";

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

function writeC(name: string, lines: readonly string[]): void {
  writeFileSync(join(GENERATED_C, name), ["// Generated. Do not edit.", ...lines, ""].join("\n"));
}

export interface Generated {
  /** Tells a shim and a checker of different builds apart. */
  readonly buildId: string;
  readonly primedStates: readonly string[];
}

export async function generateC(): Promise<Generated> {
  rmSync(GENERATED_C, { recursive: true, force: true });
  mkdirSync(GENERATED_C, { recursive: true });
  for (const [name, lines] of Object.entries(FILES)) writeC(name, lines());
  for (const [path, write] of Object.entries(TABLES)) {
    const text = write();
    if (readFileSync(join(ROOT, path), "utf8") !== text) writeFileSync(join(ROOT, path), text);
  }
  // Only now, since the model reads those tables.
  const { derivePrimer, primerSource } = await import("./primer/derive.js");
  const primer = derivePrimer();
  writeC("primer.c", primerSource(primer));
  const hash = createHash("sha256").update(JSON.stringify([WIRE_FORMAT, primer.states]));
  const buildId = `${version}-${hash.digest("hex").slice(0, 8)}`;
  writeC("build_id.h", ["#pragma once", `#define BUILD_ID "${buildId}"`]);
  return { buildId, primedStates: primer.states };
}
