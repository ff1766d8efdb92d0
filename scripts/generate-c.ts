// Writes what follows from the wire format and the registry: C into build/generated, and the
// checker's tables into src.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { version } from "../package.json";
import { BUILD, GENERATED_C, ROOT } from "./paths";
import type * as precomputing from "./precompute/derive";
import { entryPoints, hooksHeader } from "./wire/entry-points";
import { extrasHeader } from "./wire/extras";
import { WIRE_FORMAT, layoutJson, objectsJson } from "./wire/format";
import { wireHeader } from "./wire/header";
import { aliasesJson, optInTypes, parametersJson } from "./wire/opt-in";
import { shapes, shapesHeader } from "./wire/shapes";
import { tablesHeader } from "./wire/tables";

const TABLES = {
  "src/bridge/generated/layout.json": layoutJson,
  "src/vulkan/generated/objects.json": objectsJson,
  "src/vulkan/generated/parameters.json": parametersJson,
  "src/vulkan/generated/aliases.json": aliasesJson,
  "src/model/api/generated/opt-in.ts": optInTypes,
};
const FILES = {
  "vulkan_extras.h": extrasHeader,
  "hooks.h": hooksHeader,
  "wire.h": wireHeader,
  "tables.h": tablesHeader,
  "shapes.h": shapesHeader,
  "shapes.c": shapes,
  "entry_points.c": entryPoints,
};

function writeC(name: string, lines: readonly string[]): void {
  writeFileSync(join(GENERATED_C, name), ["// Generated. Do not edit.", ...lines, ""].join("\n"));
}

/** The model reads the tables above, so this comes after them. Through jiti it would take seconds. */
function loadPrecomputing(): typeof precomputing {
  const outfile = join(BUILD, "precomputed.js");
  const entryPoints = [join(__dirname, "precompute/derive.ts")];
  buildSync({ entryPoints, outfile, bundle: true, platform: "node", packages: "external" });
  return createRequire(__filename)(outfile) as typeof precomputing;
}

export interface Generated {
  /** Tells a shim and a checker of different builds apart. */
  readonly buildId: string;
  readonly precomputedStates: readonly string[];
}

export function generateC(): Generated {
  rmSync(GENERATED_C, { recursive: true, force: true });
  mkdirSync(GENERATED_C, { recursive: true });
  for (const [name, lines] of Object.entries(FILES)) writeC(name, lines());
  for (const [path, write] of Object.entries(TABLES)) {
    const text = write();
    if (readFileSync(join(ROOT, path), "utf8") !== text) writeFileSync(join(ROOT, path), text);
  }
  const { precompute, precomputedSource } = loadPrecomputing();
  const precomputed = precompute();
  writeC("precomputed.c", precomputedSource(precomputed));
  const hash = createHash("sha256").update(
    JSON.stringify([WIRE_FORMAT, parametersJson(), precomputed.states]),
  );
  const buildId = `${version}-${hash.digest("hex").slice(0, 8)}`;
  writeC("build_id.h", ["#pragma once", `#define BUILD_ID "${buildId}"`]);
  return { buildId, precomputedStates: precomputed.states };
}
