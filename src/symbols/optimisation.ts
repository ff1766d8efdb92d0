// Whether a finding comes from a build that has a frame for every call. Compilers record no such
// flag, but only an optimiser moves variables about or describes call sites.
import { tagsOfEachUnit } from "./dwarf/unit";
import { sectionNamesOf, sectionOf } from "./elf";
import { ownFrames } from "../findings/frames";
import { creationOf } from "../findings/identity";
import type { Finding } from "../findings/schema";

const MOVING_VARIABLES = [".debug_loc", ".debug_loclists"];
const BASE_TYPE = 0x24;
const CALL_SITES = [0x48, 0x4109];

/** False where it cannot tell: a unit without types has only lines, or keeps the rest elsewhere. */
function isUnoptimised(module: string): boolean {
  if (sectionNamesOf(module).some((name) => MOVING_VARIABLES.includes(name))) return false;
  try {
    const units = tagsOfEachUnit(sectionOf(module, ".debug_abbrev"));
    const isPlain = (tags: number[]): boolean =>
      tags.includes(BASE_TYPE) && !CALL_SITES.some((tag) => tags.includes(tag));
    return units.length > 0 && units.every(isPlain);
  } catch {
    return false;
  }
}

export class Optimisation {
  private readonly modules = new Map<string, boolean>();

  isAbsentFrom(finding: Finding): boolean {
    const frames = [finding, creationOf(finding) ?? []]
      .flat()
      .flatMap(({ call }) => ownFrames(call.stack));
    return frames.length > 0 && frames.every(({ module, line }) => line && this.isAbsentIn(module));
  }

  private isAbsentIn(module: string): boolean {
    const isAbsent = this.modules.get(module) ?? isUnoptimised(module);
    this.modules.set(module, isAbsent);
    return isAbsent;
  }
}
